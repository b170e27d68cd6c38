package rows

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
)

// Shards are the finished files of one job, in their order.
type Shards struct {
	paths []string
	marks []Mark
}

// missingNamed is how many missing shards are named one by one.
const missingNamed = 20

// FindShards checks that some files are all the shards of one job, and
// otherwise names each that is missing, unfinished or foreign. Marks among the
// paths, as a wildcard gives them, are passed over.
func FindShards(paths []string) (*Shards, error) {
	var errs []error
	found, marks := map[int]string{}, map[int]Mark{}
	var first Mark
	for _, path := range paths {
		if strings.HasSuffix(path, MarkEnding) {
			continue
		}
		m, err := finished(path)
		if err == nil && len(found) == 0 {
			first = m
		}
		switch {
		case err != nil:
			errs = append(errs, err)
		case m.Of != first.Of || m.Job != first.Job || m.Format != first.Format:
			errs = append(errs, fmt.Errorf("%s (shard %d/%d) is of another job than %s: the pages, flags or models differ", path, m.Shard, m.Of,
				found[first.Shard]))
		case found[m.Shard] != "":
			errs = append(errs, fmt.Errorf("%s and %s are both shard %d/%d", found[m.Shard], path, m.Shard, m.Of))
		default:
			found[m.Shard], marks[m.Shard] = path, m
		}
	}
	for i, named := 0, 0; i < first.Of && named <= missingNamed; i++ {
		if found[i] != "" {
			continue
		}
		err := fmt.Errorf("shard %d/%d is missing", i, first.Of)
		named++
		if named > missingNamed {
			err = fmt.Errorf("%d more shards are missing", first.Of-len(found)-missingNamed)
		}
		errs = append(errs, err)
	}
	if len(errs)+len(found) == 0 {
		return nil, errors.New("no shards were given, only marks")
	}
	s := new(Shards)
	for _, i := range slices.Sorted(maps.Keys(found)) {
		s.paths, s.marks = append(s.paths, found[i]), append(s.marks, marks[i])
	}
	return s, errors.Join(errs...)
}

func finished(path string) (Mark, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return Mark{}, fmt.Errorf("%s is missing", path)
	}
	m, err := ReadMark(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return m, fmt.Errorf("%s is unfinished: there is no %s, which assess --shard I/N -o FILE writes last", path, path+MarkEnding)
	case err == nil && !m.Vouches(path):
		return m, fmt.Errorf("%s is unfinished: it is not the %d bytes that shard %d/%d wrote", path, m.Bytes, m.Shard, m.Of)
	}
	return m, err
}

// Mark is that of the merged file: the only shard of the job.
func (s *Shards) Mark() Mark {
	whole := s.marks[0]
	whole.Of = 1
	for _, m := range s.marks[1:] {
		whole.Failed += m.Failed
	}
	return whole
}

// Merge writes the shards' rows under one header.
func (s *Shards) Merge(ctx context.Context, w io.Writer, progress func(done, total int)) error {
	for i, path := range s.paths {
		f, err := os.Open(path)
		if err != nil {
			return err
		}
		var sum checksum
		r := bufio.NewReaderSize(io.TeeReader(f, &sum), 256<<10)
		if i > 0 && s.marks[i].Format != JSON {
			_, err = r.ReadSlice('\n')
		}
		if err == nil {
			_, err = r.WriteTo(w)
		}
		if err == nil && sum.crc != s.marks[i].Checksum {
			err = errors.New("it has changed since its shard finished")
		}
		if err := errors.Join(err, f.Close()); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		progress(i+1, len(s.paths))
	}
	return nil
}
