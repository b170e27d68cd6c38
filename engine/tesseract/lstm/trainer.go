package lstm

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"catchword/engine/tessdata"
	"catchword/internal/program"
)

// A Sample is the image of a line, as the network is to see it, and its text.
type Sample struct {
	Image *image.Gray
	Text  string
}

// A Trainer is one run of lstmtraining in a folder of its own. The program
// keeps only its latest state, so it is started for one lesson at a time and
// goes on from where it stopped.
type Trainer struct {
	dir   string
	steps int
}

// NewTrainer makes the folder dir, and prepares to train a copy of start in it.
func NewTrainer(dir string, start *tessdata.Recognizer) (*Trainer, error) {
	model := tessdata.Model{Path: filepath.Join(dir, "start.traineddata")}
	if err := errors.Join(os.Mkdir(dir, 0o700), writeScratch(model.Path, start.Trainable())); err != nil {
		return nil, err
	}
	network, err := model.Component(tessdata.LSTM)
	return &Trainer{dir: dir}, errors.Join(err,
		writeScratch(filepath.Join(dir, "start.lstm"), network),
		writeScratch(filepath.Join(dir, "lessons"), []byte("lesson.lstmf\n")))
}

func writeScratch(path string, data []byte) error { return os.WriteFile(path, data, 0o600) }

// checkpoint is where lstmtraining keeps its weights and its optimiser's state.
const checkpoint = "state_checkpoint"

// A State is all that a trainer has done. It survives encoding/gob.
type State struct {
	Steps      int
	Checkpoint []byte
}

// State returns the state after the last lesson.
func (t *Trainer) State() (State, error) {
	data, err := os.ReadFile(filepath.Join(t.dir, checkpoint))
	return State{t.steps, data}, err
}

// Restore makes a new trainer go on where another, with the same start, stopped.
func (t *Trainer) Restore(s State) error {
	t.steps = s.Steps
	return writeScratch(filepath.Join(t.dir, checkpoint), s.Checkpoint)
}

// Train takes one step for each line, and returns the model as it then stands.
func (t *Trainer) Train(ctx context.Context, lesson []Sample) (*tessdata.Recognizer, error) {
	if err := writeScratch(filepath.Join(t.dir, "lesson.lstmf"), lstmf(lesson)); err != nil {
		return nil, err
	}
	t.steps += len(lesson)
	// If it can use none of the lines, lstmtraining complains of them for ever.
	limited, cancel := program.Limit(ctx, 2*time.Minute+time.Duration(len(lesson))*5*time.Second)
	defer cancel()
	running, stop := context.WithCancel(limited)
	defer stop()
	log := &impatientLog{lines: 100 + 10*len(lesson), stop: stop}
	// It prefers its own checkpoint, once there is one, to --continue_from.
	cmd := program.Command(running, t.dir, "lstmtraining", "--traineddata", "start.traineddata", "--continue_from", "start.lstm",
		"--model_output", "./state", "--train_listfile", "lessons", "--max_iterations", strconv.Itoa(t.steps), "--target_error_rate", "-1")
	cmd.Stderr = log
	if err := cmd.Run(); err != nil {
		return nil, program.Failure(limited, "lstmtraining", err, string(log.text))
	}
	_, err := program.Run(ctx, t.dir, "lstmtraining", "--traineddata", "start.traineddata", "--continue_from", checkpoint,
		"--stop_training", "--model_output", "./now.traineddata")
	if err != nil {
		return nil, err
	}
	// Its own choice of checkpoints, by training error, would only fill the disk.
	entries, _ := os.ReadDir(t.dir) // they go with the folder at the latest
	for _, e := range entries {
		if filepath.Ext(e.Name()) == ".checkpoint" {
			_ = os.Remove(filepath.Join(t.dir, e.Name()))
		}
	}
	return tessdata.Model{Path: filepath.Join(t.dir, "now.traineddata")}.Recognizer()
}

// An impatientLog stops its program after so many lines.
type impatientLog struct {
	text  []byte
	lines int
	stop  func()
}

func (l *impatientLog) Write(p []byte) (int, error) {
	l.text = append(l.text, p...)
	l.lines -= bytes.Count(p, []byte("\n"))
	if l.lines < 0 {
		l.stop()
	}
	return len(p), nil
}

// lstmf writes lines as Tesseract's ImageData::Serialize does. The usual way,
// `tesseract lstm.train`, starts a process for each line.
func lstmf(lines []Sample) []byte {
	le := binary.LittleEndian
	counted := func(b []byte, s string) []byte { return append(le.AppendUint32(b, uint32(len(s))), s...) }
	b := le.AppendUint32(nil, uint32(len(lines)))
	for i, l := range lines {
		b = le.AppendUint32(counted(append(b, 1), "line"), uint32(i)) // present; its file and page
		b = counted(counted(counted(b, string(PGM(l.Image))), ""), l.Text)
		// One box round the whole line. With none, every line is also tried in negative.
		b = le.AppendUint32(le.AppendUint32(b, 1), 0)
		b = le.AppendUint16(le.AppendUint16(b, uint16(l.Image.Rect.Dx())), uint16(l.Image.Rect.Dy()))
		b = append(counted(le.AppendUint32(b, 1), l.Text), 0) // the box's text; not vertical
	}
	return b
}

// PGM returns the image in the format that costs least to write and read.
func PGM(gray *image.Gray) []byte {
	b := fmt.Appendf(nil, "P5\n%d %d\n255\n", gray.Rect.Dx(), gray.Rect.Dy())
	for y := gray.Rect.Min.Y; y < gray.Rect.Max.Y; y++ {
		b = append(b, gray.Pix[gray.PixOffset(gray.Rect.Min.X, y):][:gray.Rect.Dx()]...)
	}
	return b
}
