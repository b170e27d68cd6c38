package models

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"sync/atomic"
	"time"

	"catchword/app/internal/job"
	"catchword/app/internal/storage"
	"catchword/engine/lexicon"
	"catchword/internal/paths"
)

// A Registry holds a collection's current models, and keeps the trained ones in its store.
type Registry struct {
	store   *storage.Store
	lexicon *lexicon.Set // without the curator's words
	changed func()

	turn    chan struct{} // held during a change of models
	current atomic.Pointer[Set]
	version atomic.Uint64
}

// NewRegistry returns a registry without models: call [Registry.Load] next.
// changed is called after each change of the current models.
func NewRegistry(store *storage.Store, words *lexicon.Set, changed func()) *Registry {
	return &Registry{store: store, lexicon: words, changed: changed, turn: make(chan struct{}, 1)}
}

// InTurn runs a change of models when no other is under way, so that the store
// and the models in use agree, and the last change asked for is the one that
// stands. Every call of Use, Import and Add belongs inside one.
func (r *Registry) InTurn(ctx context.Context, change func() error) error {
	select {
	case r.turn <- struct{}{}:
		defer func() { <-r.turn }()
		return change()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Current returns the models in use.
func (r *Registry) Current() *Set { return r.current.Load() }

// Version grows with each change of the current models.
func (r *Registry) Version() uint64 { return r.version.Load() }

// BaseLexicon returns the lexicon without the words of the transcriptions.
func (r *Registry) BaseLexicon() *lexicon.Set { return r.lexicon }

// Notes says which word lists were found lacking, and what of the current models is not in use.
func (r *Registry) Notes() []string { return append(r.lexicon.Notes(), r.Current().Notes()...) }

// Untrained returns a method's shipped models, with the base lexicon.
func (r *Registry) Untrained(method string) *Set {
	return NewSet(ShippedFile(method), method, r.lexicon, r.lexicon)
}

// Load takes up a model file if path is set, else a shipped method if that is set, else the store's current model.
func (r *Registry) Load(path, method string) error {
	switch {
	case path != "":
		packed, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		return r.usePacked(path, packed)
	case method != "":
		if err := CheckMethod(method); err != nil {
			return job.WrongCall("%w", err)
		}
		return r.use(ShippedFile(method), method)
	default:
		return r.useStored()
	}
}

func (r *Registry) useStored() error {
	id, err := r.store.CurrentModel()
	if err != nil {
		return err
	}
	if id == 0 {
		return r.use(ShippedFile(Full), Full)
	}
	packed, err := r.store.Model(id)
	if err != nil {
		return err
	}
	return r.usePacked(fmt.Sprintf("%s: model %d", r.store.Path(), id), packed)
}

func (r *Registry) usePacked(name string, packed []byte) error {
	f, err := Decode(packed)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return r.use(f, storage.Digest(packed))
}

// use makes models the current ones, with a lexicon that has grown by the
// transcriptions so far.
func (r *Registry) use(f *File, id string) error {
	words := r.lexicon
	if counts, err := r.store.Counts(); err != nil {
		return err
	} else if counts.Truths > 0 {
		truths, err := r.store.Transcribed()
		if err != nil {
			return err
		}
		texts := make([]string, len(truths))
		for i, t := range truths {
			texts[i] = t.Text
		}
		words = words.With(texts)
	}
	r.current.Store(NewSet(f, id, r.lexicon, words))
	r.version.Add(1)
	r.changed()
	return nil
}

// Use goes back, or forward, to one of [Registry.Trainings]. 0 is the
// shipped model.
func (r *Registry) Use(id int) error {
	if err := r.store.SetCurrentModel(id); err != nil {
		return err
	}
	return r.useStored()
}

// Export writes the current models to a file for [Registry.Load].
func (r *Registry) Export(path string) error {
	packed, err := r.Current().File.Encode()
	if err != nil {
		return err
	}
	return paths.WriteFile(path, packed)
}

// Import adds a model file to the store, as its current model.
func (r *Registry) Import(path string) error {
	packed, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	f, err := Decode(packed)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	_, err = r.Add(f, Training{Method: f.Method, From: path, TooFew: true})
	return err
}

// Add stores a model with its description, and makes it the current one.
func (r *Registry) Add(f *File, t Training) (Training, error) {
	packed, err := f.Encode()
	if err != nil {
		return t, err
	}
	about, err := json.Marshal(t)
	if err != nil {
		return t, err
	}
	t.ID, err = r.store.AddModel(about, packed)
	if err != nil {
		return t, err
	}
	t.Made, t.Current = time.Now(), true
	// Decoded again, so that it predicts exactly as it will after a restart.
	return t, r.usePacked("the new model", packed)
}

// Trainings lists the store's models, oldest first. If none is current, the
// shipped model is.
func (r *Registry) Trainings() ([]Training, error) {
	current, err := r.store.CurrentModel()
	if err != nil {
		return nil, err
	}
	infos, err := r.store.Models()
	if err != nil {
		return nil, err
	}
	trainings := make([]Training, len(infos))
	for i, info := range infos {
		trainings[i] = Training{ID: info.ID, Made: info.Made, Current: info.ID == current}
		if err := json.Unmarshal(info.About, &trainings[i]); err != nil {
			return nil, fmt.Errorf("%s: model %d: %w", r.store.Path(), info.ID, err)
		}
	}
	return trainings, nil
}

// NewLabels counts the labels given or removed since the last training.
func (r *Registry) NewLabels() (int, error) {
	counts, err := r.store.Counts()
	if err != nil {
		return 0, err
	}
	trainings, err := r.Trainings()
	learned := 0
	for _, t := range trainings {
		learned = max(learned, t.Edits)
	}
	if learned == 0 {
		return counts.Labels, err
	}
	return counts.Edits - learned, err
}
