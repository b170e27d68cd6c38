package raster

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

const (
	jp2Signature        = "\x00\x00\x00\x0cjP  \r\n\x87\n"
	codestreamSignature = "\xff\x4f\xff\x51"

	// openJPEGPatience is many times what an image of MaxPixels needs.
	openJPEGPatience = 30 * time.Minute
)

// jp2Frame reads the boxes of a JPEG 2000 file (ITU-T T.800, annex I) as far as
// its codestream. The size is the codestream's, since that is what OpenJPEG
// takes memory for.
func jp2Frame(src source) (frame, error) {
	info, whole := Info{DPI: unknown}, true
	for at, boxes := int64(0), 0; boxes < 10_000; boxes++ {
		box, err := src.bytes(at, 24)
		if err != nil {
			return frame{}, err
		}
		field := func(i int) int64 { return int64(binary.BigEndian.Uint32(box[i:])) }
		if string(box[:4]) == codestreamSignature {
			info.Width, info.Height = int(field(8)-field(16)), int(field(12)-field(20))
			return frame{info, func(t tone) (picture, error) {
				if !whole {
					return picture{}, errCutOff
				}
				return openJPEG(src.path, t)
			}}, nil
		}
		length, header := field(0), int64(8)
		if length == 1 {
			length, header = int64(binary.BigEndian.Uint64(box[8:])), 16
		}
		kind := string(box[4:8])
		if kind == "jp2h" || kind == "res " || kind == "jp2c" {
			whole = src.has(at, length)
			at += header
			continue
		}
		if kind == "resc" || kind == "resd" && math.IsNaN(info.DPI) {
			perMetre := float64(field(12)>>16) / float64(field(12)&0xffff) * math.Pow10(int(int8(box[17])))
			info.DPI = resolution(math.Round(perMetre*0.254) / 10)
		}
		if length < header {
			break
		}
		at += length
	}
	return frame{}, fmt.Errorf("%w: it holds no JPEG 2000 codestream", errDamaged)
}

// openJPEG decodes through opj_decompress, which writes only to a named file.
func openJPEG(path string, t tone) (p picture, err error) {
	program, err := exec.LookPath("opj_decompress")
	if err != nil {
		return p, errNoOpenJPEG
	}
	// An absolute path cannot be taken for an option.
	if path, err = filepath.Abs(path); err != nil {
		return p, err
	}
	dir, err := os.MkdirTemp("", "catchword-jp2-")
	if err != nil {
		return p, fmt.Errorf("no room to decode JPEG 2000: %w", err)
	}
	defer os.RemoveAll(dir)

	ctx, cancel := context.WithTimeout(context.Background(), openJPEGPatience)
	defer cancel()
	out := filepath.Join(dir, "page.pnm")
	said, err := exec.CommandContext(ctx, program, "-i", path, "-o", out, "-upsample").CombinedOutput()
	if err != nil {
		return p, fmt.Errorf("OpenJPEG could not decode it: %s", complaint(string(said), err))
	}
	f, err := os.Open(out)
	if err != nil {
		return p, errors.New("OpenJPEG wrote no image for it")
	}
	defer f.Close()
	stat, err := f.Stat()
	if err != nil {
		return p, err
	}
	frames, err := readHeader(source{f, stat.Size(), out}, 0)
	if err == nil {
		err = frames[0].check()
	}
	if err == nil {
		p, err = frames[0].decode(t)
	}
	if err != nil {
		return p, fmt.Errorf("what OpenJPEG wrote for it is unreadable; %s may be full: %w", os.TempDir(), err)
	}
	return p, nil
}

// complaint picks the first error from what OpenJPEG printed.
func complaint(said string, exit error) string {
	for line := range strings.Lines(said) {
		if _, what, found := strings.Cut(line, "ERROR"); found {
			return strings.Trim(what, "]-> \r\n")
		}
	}
	return exit.Error()
}
