package lstm

import (
	"image"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/engine/tessdata"
	"catchword/internal/testkit"
)

func french(t *testing.T) *tessdata.Recognizer {
	testkit.Need(t, "lstmtraining")
	m, err := tessdata.Find("fra")
	if err != nil {
		testkit.SkipOutsideCI(t, err)
	}
	return testkit.Must(m.Recognizer())
}

// strokes is a line of upright strokes on grey paper.
func strokes(text string) Sample {
	img := image.NewGray(image.Rect(0, 0, 200, 40))
	for i := range img.Pix {
		img.Pix[i] = 220
		if x, y := i%200, i/200; x%20 < 4 && y > 8 && y < 32 {
			img.Pix[i] = 30
		}
	}
	return Sample{Image: img, Text: text}
}

func TestNormalise(t *testing.T) {
	if got := Normalise(" scho\u0308n\r\n  \ufb01n\u200bde\u00ad"); got != "schön finde-" {
		t.Errorf("%q", got)
	}
}

func TestSpellable(t *testing.T) {
	for text, want := range map[string]bool{"uͤber ſie": true, "": false, "שלום": false, "a \u0308": false, "x = א": true} {
		if Spellable(text) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}

func TestLearnCharactersAddsOnlyWhatIsLacking(t *testing.T) {
	model := french(t)
	if got := LearnCharacters(model, []string{"eſt uͤber"}); !slices.Equal(got, []string{"uͤ", "ſ"}) || !model.Knows("ſ") {
		t.Errorf("learned %q", got)
	}
	if again := LearnCharacters(model, []string{"eſt"}); len(again) > 0 {
		t.Errorf("learned %q again", again)
	}
}

func TestVaryLeavesRoomForTheText(t *testing.T) {
	l, random := strokes(strings.Repeat("l", 36)), rand.New(rand.NewPCG(1, 1))
	for range 50 {
		varied := Vary(l, l.Image.Rect, 36, 1.1, random)
		ink, paper := Shades(varied)
		if Cramped(varied.Rect.Size(), l.Text[:30], 36) || ink > 130 || paper < 190 {
			t.Fatalf("%v, with ink %d on paper %d", varied.Rect, ink, paper)
		}
	}
}

func TestARestoredTrainerGoesOnAlike(t *testing.T) {
	model, lesson := french(t), []Sample{strokes("lllll"), strokes("lllll")}
	first := testkit.Must(NewTrainer(filepath.Join(t.TempDir(), "t"), model))
	second := testkit.Must(NewTrainer(filepath.Join(t.TempDir(), "t"), model))
	once := testkit.Must(first.Train(t.Context(), lesson))
	testkit.Check(t, second.Restore(testkit.Must(first.State())))
	twice, restored := testkit.Must(first.Train(t.Context(), lesson)), testkit.Must(second.Train(t.Context(), lesson))
	if slices.Equal(once.Network(), twice.Network()) || !slices.Equal(twice.Network(), restored.Network()) {
		t.Error("the second lesson should change the weights, and alike in both trainers")
	}
}

func TestTrainerStopsOnLinesItCannotUse(t *testing.T) {
	trainer := testkit.Must(NewTrainer(filepath.Join(t.TempDir(), "t"), french(t)))
	if _, err := trainer.Train(t.Context(), []Sample{strokes("ſ")}); err == nil || !strings.Contains(err.Error(), "encode") {
		t.Errorf("a character that the model lacks: %v", err)
	}
}
