package gz

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"catchword/engine/files"
	"catchword/internal/testkit"
)

func pack(t testing.TB, text string) []byte {
	var b bytes.Buffer
	testkit.Check(t, Write(&b, []byte(text)))
	return b.Bytes()
}

func TestUnpack(t *testing.T) {
	for want, data := range map[string][]byte{
		"plain":       []byte("plain"),
		"packed":      pack(t, "packed"),
		"":            pack(t, ""),
		"two members": append(pack(t, "two "), pack(t, "members")...),
	} {
		if got, err := Unpack(data); string(got) != want || err != nil {
			t.Errorf("got %q and %v, want %q", got, err, want)
		}
	}
}

func TestDamageIsNamed(t *testing.T) {
	whole := pack(t, strings.Repeat("some words ", 100))
	wrongSum := bytes.Clone(whole)
	wrongSum[len(whole)-6]++
	for want, data := range map[string][]byte{"cut off": whole[:len(whole)/2], "damaged": wrongSum} {
		if _, err := Unpack(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("a file that is %s gives %v", want, err)
		}
	}
}

func TestTheUnpackedSizeIsBounded(t *testing.T) {
	megabyte := pack(t, strings.Repeat(" ", 1<<20))
	if _, err := Unpack(bytes.Repeat(megabyte, files.MaxSize>>20+1)); !errors.Is(err, files.ErrTooLarge) {
		t.Errorf("the error is %v", err)
	}
}

func TestHeadNeedsOnlyTheStartOfTheFile(t *testing.T) {
	data := pack(t, "<html>"+strings.Repeat("words ", 100_000))
	if got := Head(data[:len(data)-20], 8); string(got) != "<html>wo" {
		t.Errorf("the head is %q", got)
	}
}

func FuzzUnpack(f *testing.F) {
	f.Add(pack(f, "<alto/>"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if whole, err := Unpack(data); err == nil && !bytes.HasPrefix(whole, Head(data, 16)) {
			t.Error("the head is not the start of the whole")
		}
	})
}
