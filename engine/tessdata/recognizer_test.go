package tessdata

import (
	"bytes"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/internal/testkit"

	"pgregory.net/rapid"
)

// installed skips the test without the model, except in CI.
func installed(t *testing.T, name string) (Model, *Recognizer) {
	t.Helper()
	m, err := Find(name)
	if err != nil {
		testkit.SkipOutsideCI(t, err)
	}
	r, err := m.Recognizer()
	if err != nil {
		t.Fatal(err)
	}
	return m, r
}

func component(t *testing.T, m Model, kind Kind) []byte {
	t.Helper()
	data, err := m.Component(kind)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestRecognizerKeepsWhatTesseractWrote(t *testing.T) {
	m, r := installed(t, "fra")
	if r.Height() != 36 || r.Weights() != int(r.network.root.weights) {
		t.Errorf("height %d, %d weights; the network says 36 and %d", r.Height(), r.Weights(), r.network.root.weights)
	}
	again := write(t, filepath.Join(t.TempDir(), "m"), r.File())
	for _, kind := range []Kind{LSTMUnicharset, LSTMRecoder, LSTMPuncDawg, LSTMWordDawg, LSTMNumberDawg} {
		if !bytes.Equal(component(t, m, kind), component(t, again, kind)) {
			t.Errorf("component %d changed", kind)
		}
	}
	for name, file := range map[string][]byte{"8 bits": r.File(), "64 bits": r.Trainable()} {
		back, err := write(t, again.Path, file).Recognizer()
		if err != nil {
			t.Fatal(err)
		}
		for k, m := range back.network.root.allMatrices() {
			near := func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-5 }
			if !slices.EqualFunc(m.weights, r.network.root.allMatrices()[k].weights, near) {
				t.Errorf("%s: matrix %d changed", name, k)
			}
		}
	}
}

func TestLearnedCharacterStartsAsItsLikeness(t *testing.T) {
	_, r := installed(t, "fra")
	r.Learn("ſ", "f", "not a character")
	r.ScaleOdds("ſ", math.Exp(-2))
	back, err := write(t, filepath.Join(t.TempDir(), "m"), r.Trainable()).Recognizer()
	if err != nil {
		t.Fatal(err)
	}
	rows := slices.Collect(slices.Chunk(back.network.output().matrices[0].weights, 129))
	f, long := rows[back.chars.codes[back.chars.numbers["f"]][0]], rows[back.chars.codes[back.chars.numbers["ſ"]][0]]
	if !slices.Equal(f[:128], long[:128]) || math.Abs(float64(f[128]-long[128])-2) > 1e-5 {
		t.Errorf("ſ has bias %v and f %v, or their weights differ", long[128], f[128])
	}
}

func TestBlend(t *testing.T) {
	_, a := installed(t, "fra")
	_, b := installed(t, "fra")
	first := func(r *Recognizer) *float32 { return &r.network.output().matrices[0].weights[0] }
	*first(a), *first(b) = 1, 5
	if blend, err := a.Blend(b, 0.25); err != nil || *first(blend) != 2 || *first(a) != 1 {
		t.Errorf("a quarter of the way from 1 to 5: %v, %v", *first(blend), err)
	}
	b.Learn("ſ")
	if _, err := a.Blend(b, 0.5); err == nil {
		t.Error("blended networks of different shapes")
	}
}

func TestTesseractReadsTheGrownDictionary(t *testing.T) {
	_, r := installed(t, "fra")
	testkit.Need(t, "dawg2wordlist")
	r.dawgs[LSTMWordDawg] = dawg{nil}
	for _, word := range []string{"maison", "mais", "est", "€"} {
		r.AddWord(strings.Split(word, ""))
	}
	r.Learn("ſ")
	r.AllowSpelling("ſ", "s")
	r.AddWord([]string{"m", "ꝑ"})
	dir := t.TempDir()
	m := write(t, filepath.Join(dir, "m"), r.File())
	chars := write(t, filepath.Join(dir, "chars"), component(t, m, LSTMUnicharset))
	graph := write(t, filepath.Join(dir, "dawg"), component(t, m, LSTMWordDawg))
	if out, err := exec.Command("dawg2wordlist", chars.Path, graph.Path, filepath.Join(dir, "words")).CombinedOutput(); err != nil {
		t.Fatal(err, string(out))
	}
	list, err := os.ReadFile(filepath.Join(dir, "words"))
	if got := strings.Join(slices.Sorted(strings.FieldsSeq(string(list))), " "); err != nil || got != "est eſt mais maison maiſ maiſon €" {
		t.Errorf("words %q, %v", got, err)
	}
}

func TestAddedWordsLeaveSharedEndingsAlone(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// "ac" and "bc" share the node of their c.
		d := dawg{{{char: 'a', next: 1}, {char: 'b', next: 1}}, {{char: 'c', end: true}}}
		want := map[string]bool{"ac": true, "bc": true}
		for _, word := range rapid.SliceOf(rapid.StringMatching("[abc]{1,4}")).Draw(t, "words") {
			d, want[word] = d.with([]rune(word)), true
		}
		d, err := parseDawg(d.bytes(128))
		if err != nil {
			t.Fatal(err)
		}
		got := map[string]bool{}
		var walk func(node int32, prefix string)
		walk = func(node int32, prefix string) {
			for _, e := range d[node] {
				if e.end {
					got[prefix+string(e.char)] = true
				}
				if e.next != 0 {
					walk(e.next, prefix+string(e.char))
				}
			}
		}
		walk(0, "")
		if !maps.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestDamagedModelsAreRefused(t *testing.T) {
	m, _ := installed(t, "fra")
	whole := map[Kind][]byte{}
	for _, kind := range []Kind{LSTM, LSTMUnicharset, LSTMRecoder, LSTMPuncDawg} {
		whole[kind] = component(t, m, kind)
	}
	for kind, data := range whole {
		for _, n := range []int{1, 9, 40, 200, len(data) / 2, len(data) - 100} {
			parts := maps.Clone(whole)
			parts[kind] = data[:n]
			if _, err := newRecognizer(parts); err == nil {
				t.Errorf("accepted %d bytes of component %d", n, kind)
			}
		}
		// A changed byte may be only a changed weight, but what is accepted must be usable.
		for at := range 300 {
			parts := maps.Clone(whole)
			parts[kind] = slices.Clone(data)
			parts[kind][at] ^= 0x55
			if r, err := newRecognizer(parts); err == nil {
				r.Learn("ſ", "f")
				if !r.Knows("ſ") {
					t.Errorf("component %d, byte %d: ſ not learned", kind, at)
				}
			}
		}
	}
	if _, err := newRecognizer(map[Kind][]byte{}); err == nil || !strings.Contains(err.Error(), "Tesseract 3") {
		t.Errorf("without a network: %v", err)
	}
}
