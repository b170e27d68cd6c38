package lexicon

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"catchword/internal/testkit"
)

// longList has enough words to be cached: "lexba", "lexbb" and so on.
func longList(t *testing.T) string {
	var list strings.Builder
	for i := range 2 * leastCachedWords {
		list.WriteString("lex")
		for n := i + 10; n > 0; n /= 10 {
			list.WriteByte("abcdefgklm"[n%10])
		}
		list.WriteByte('\n')
	}
	return save(t, "long.txt", list.String())
}

// use opens the list as a new process would, and checks what it says.
func use(t *testing.T, list, cacheDir string) {
	s := testkit.Must(Load(Options{Lists: []string{list}, Models: []string{}, CacheDir: cacheDir}))
	if !s.Known("la", "lexabc") || s.Known("la", "lexabz") || s.Trigrams("la")["lex"] != 1 {
		t.Error("the lexicon is wrong")
	}
}

func onlyFile(t *testing.T, dir string) string {
	t.Helper()
	entries := testkit.Must(os.ReadDir(dir))
	if len(entries) != 1 {
		t.Fatalf("the cache holds %v", entries)
	}
	return filepath.Join(dir, entries[0].Name())
}

func TestManyBuildOneCacheFile(t *testing.T) {
	list, dir := longList(t), filepath.Join(t.TempDir(), "new")
	var wg sync.WaitGroup
	for range 8 {
		wg.Go(func() { use(t, list, dir) })
	}
	wg.Wait()
	before := testkit.Must(os.Stat(onlyFile(t, dir)))
	use(t, list, dir)
	if !os.SameFile(before, testkit.Must(os.Stat(onlyFile(t, dir)))) {
		t.Error("the file was built again")
	}
}

func TestDamagedCacheIsRebuilt(t *testing.T) {
	list, dir := longList(t), t.TempDir()
	use(t, list, dir)
	path := onlyFile(t, dir)
	sound := testkit.Must(os.ReadFile(path))
	flipped := bytes.Clone(sound)
	flipped[len(flipped)-3] ^= 1
	damages := map[string][]byte{"empty": nil, "cut off": sound[:len(sound)/2], "zeroed": make([]byte, len(sound)), "one bit": flipped}
	for name, damaged := range damages {
		if err := os.WriteFile(path, damaged, 0o644); err != nil {
			t.Fatal(err)
		}
		use(t, list, dir)
		if !bytes.Equal(testkit.Must(os.ReadFile(path)), sound) {
			t.Errorf("%s: not rebuilt", name)
		}
	}
}

func TestUnwritableCacheIsNoError(t *testing.T) {
	use(t, longList(t), filepath.Join(save(t, "a file", ""), "cache"))
}

func TestCacheFollowsPatternsAndIsBounded(t *testing.T) {
	list, dir := longList(t), t.TempDir()
	for n := range cacheFiles + 2 {
		to := "z" + string(rune('α'+n))
		patterns := save(t, "p.txt", "lex "+to)
		s := testkit.Must(Load(Options{Lists: []string{list}, Patterns: []string{patterns}, Models: []string{}, CacheDir: dir}))
		if !s.Known("la", "lexabc") {
			t.Fatalf("pattern %d met the keys of another", n)
		}
	}
	if n := len(testkit.Must(os.ReadDir(dir))); n != cacheFiles {
		t.Errorf("%d files are kept", n)
	}
}
