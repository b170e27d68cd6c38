package app

import (
	"image"
	"testing"

	"catchword/internal/testkit"
)

// settle stores a task as the window does.
func settle(t *testing.T, c *Collection, task *LineTask, state TruthState) {
	t.Helper()
	sent := task.Send()
	p, err := c.Settle(pageOf(t, c, task.Page), sent, state)
	check(t, err)
	task.Saved(sent, state, nil)
	task.Follow(p)
}

func TestResizingADrawnLineKeepsOneTranscription(t *testing.T) {
	c := editing(t, leaflet(t))
	boxes := []image.Rectangle{image.Rect(100, 700, 200, 730), image.Rect(100, 700, 900, 730), image.Rect(500, 690, 600, 760)}
	task := TaskOfBox(pageOf(t, c, "0007"), boxes[0], "")
	wantOnly := func(box image.Rectangle) {
		t.Helper()
		if done := testkit.Must(c.Transcribed()); len(done) != 1 || done[0].Rect != box || done[0].Text != box.String() {
			t.Fatalf("want one line at %v, got %+v", box, done)
		}
	}
	for _, box := range boxes {
		task.Box, task.Text, task.Draft = box, box.String(), true
		settle(t, c, task, Done)
		wantOnly(box)
	}
	testkit.Must(c.Undo())
	task.Follow(pageOf(t, c, "0007"))
	if task.Box != boxes[1] || task.Text != boxes[1].String() {
		t.Errorf("after an undo the task is %+v", task)
	}

	var later Worklist // another sitting
	later.Recall(testkit.Must(c.Transcribed()))
	task = later.Tasks[0]
	task.Box, task.Text, task.Draft = boxes[0], boxes[0].String(), true
	settle(t, c, task, Done)
	wantOnly(boxes[0])
}

func TestTheSameTextInALargerBoxIsTheSameLine(t *testing.T) {
	c := editing(t, leaflet(t))
	p := pageOf(t, c, "0007")
	testkit.Must(c.Transcribe(p, -1, image.Rect(100, 700, 200, 730), "missed print"))
	testkit.Must(c.Transcribe(p, -1, image.Rect(100, 700, 900, 730), "missed print"))
	testkit.Must(c.Transcribe(p, -1, image.Rect(100, 700, 130, 730), "M"))
	if done := testkit.Must(c.Transcribed()); len(done) != 2 {
		t.Errorf("got %+v", done)
	}
}

func TestAWorklistKeepsWhatWasTouched(t *testing.T) {
	c := editing(t, leaflet(t))
	p := pageOf(t, c, "0007")
	queued := func(lines ...int) (fresh []QueuedLine) {
		for _, l := range lines {
			fresh = append(fresh, QueuedLine{Page: p.Name, Line: l, Rect: p.OCR.Lines[l].Rect})
		}
		return fresh
	}
	var w Worklist
	want := func(at int, lines string) {
		t.Helper()
		got := ""
		for _, task := range w.Tasks {
			got += string(rune('0' + task.Line))
		}
		if got != lines || w.At != at {
			t.Fatalf("got the lines %s at %d, want %s at %d", got, w.At, lines, at)
		}
	}
	w.Rank(queued(0, 1, 2), true)
	w.Tasks[2].Text, w.Tasks[2].Draft = "half", true
	w.Rank(queued(1), true)
	want(0, "21")
	settle(t, c, w.Current(), Skipped)
	w.At = w.Next()
	w.Bring(TaskOfLine(p, 0, ""))
	want(1, "201")
	w.At = 2
	w.Rank(queued(2), false)
	want(1, "012")
	if again := WorklistOfDrafts(w.Drafts()); len(again.Tasks) != 1 || again.Current().Text != "half" || !again.HasDrafts() {
		t.Errorf("the skipped line's draft came back as %+v", again.Tasks)
	}
}

func TestAFailedBackupIsToldOf(t *testing.T) {
	c := editing(t, leaflet(t))
	put(t, c.StorePath()+".backups", "a file where the folder should be")
	testkit.Must(c.Confirm(pageOf(t, c, "0007")))
	check(t, c.Close())
	wantError(t, c.BackupError(), "no backup", c.StorePath())
}
