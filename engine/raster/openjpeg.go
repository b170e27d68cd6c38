package raster

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math/bits"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"catchword/internal/program"
	"catchword/internal/scratch"
)

const (
	// OpenJPEG takes four bytes for each sample of a whole image, and ten for each of a part.
	// An image of more than mostSamples is decoded in bands of bandSamples.
	mostSamples, bandSamples = 20_000_000, 4_000_000

	// openJPEGPatience is many times what an image of MaxPixels needs.
	openJPEGPatience = 30 * time.Minute
)

// bands divides the image into the parts to decode at once, when so many of its components are decoded after some halvings.
func (s codestream) bands(components, halvings int) []image.Rectangle {
	small := shrunk(s.area.Size(), 1<<halvings)
	if small.X*small.Y*components <= mostSamples || s.area.Min != (image.Point{}) {
		return []image.Rectangle{s.area}
	}
	const codeBlock = 64 // its usual height; one that two bands share is decoded twice
	height := max(bandSamples/(small.X*components)/codeBlock, 1) * codeBlock << halvings
	var bands []image.Rectangle
	for y := 0; y < s.area.Max.Y; y += height {
		bands = append(bands, image.Rect(0, y, s.area.Max.X, y+height).Intersect(s.area))
	}
	return bands
}

// namedCopy returns a path of a file with the data for OpenJPEG, which runs in dir.
// It writes a file there if there is none, if that has a profile, or if its path cannot be passed.
func namedCopy(src imageData, stream codestream, dir string) (string, error) {
	name := "page.jp2"
	if start, _ := src.bytes(0, 4); string(start) == codestreamSignature {
		name = "page.j2k"
	}
	if src.path == "" || stream.profileAt > 0 {
		data, err := stream.withoutProfile(src)
		if err != nil {
			return "", err
		}
		return name, os.WriteFile(filepath.Join(dir, name), data, 0o600)
	}
	path, err := filepath.Abs(src.path) // which cannot be taken for an option
	if err != nil || program.CanPass(path) {
		return path, err
	}
	return name, program.Stage(path, filepath.Join(dir, name))
}

// openJPEG decodes through opj_decompress, with the sides divided by a power of two.
func openJPEG(src imageData, stream codestream, t tone, factor int) (p picture, err error) {
	temp, err := scratch.New()
	if err != nil {
		return p, fmt.Errorf("no room to decode JPEG 2000: %w", err)
	}
	defer temp.Remove()
	dir := temp.Dir
	path, err := namedCopy(src, stream, dir)
	if err != nil {
		return p, err
	}
	halvings, components := min(bits.Len(uint(factor))-1, stream.levels), stream.components
	options := []string{"-upsample"} // which fails at a lower level
	if halvings > 0 {
		options = []string{"-r", strconv.Itoa(halvings)}
	}
	if factor > 1 && t == inGrey && stream.transformed {
		options, components = append(options, "-c", "0"), 1
	}
	bands, rest := stream.bands(components, halvings), factor>>halvings
	if len(bands) == 1 {
		return runOpenJPEG(dir, path, t, rest, options)
	}
	if components == 1 {
		t = inGrey
	}
	c := newCanvas(shrunk(stream.area.Size(), 1<<halvings), t, rgb, rest, 1)
	for _, band := range bands {
		region := fmt.Sprintf("%d,%d,%d,%d", band.Min.X, band.Min.Y, band.Max.X, band.Max.Y)
		part, err := runOpenJPEG(dir, path, t, 1, append([]string{"-d", region}, options...))
		if err != nil {
			return p, err
		}
		area, img := image.Rectangle{Min: band.Min.Div(1 << halvings), Max: shrunk(band.Max, 1<<halvings)}, part.image()
		if img.Bounds().Size() != area.Size() {
			return p, fmt.Errorf("%w: OpenJPEG gave a part of another size", errDamaged)
		}
		c.draw(area, img)
	}
	return c.picture(), nil
}

// runOpenJPEG has opj_decompress write a file in dir, and reads that with the sides divided by a factor.
func runOpenJPEG(dir, path string, t tone, factor int, options []string) (p picture, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), openJPEGPatience)
	defer cancel()
	out := filepath.Join(dir, "page.pnm")
	options = append(options, "-i", path, "-o", filepath.Base(out))
	said, err := program.Command(ctx, dir, "opj_decompress", options...).CombinedOutput()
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
	frames, err := readHeader(imageData{f, stat.Size(), out}, 0)
	if err == nil {
		err = frames[0].check()
	}
	if err == nil {
		p, err = frames[0].decodeSmaller(t, factor)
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
