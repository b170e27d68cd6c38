package labels

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"time"

	bolt "go.etcd.io/bbolt"
)

// A ModelInfo describes a model in the store.
type ModelInfo struct {
	ID    int // from 1, in the order of training
	Made  time.Time
	About []byte // as given to AddModel
}

// AddModel stores a model with a short description, and makes it the current
// one. The store looks inside neither.
func (s *Store) AddModel(about, model []byte) (id int, err error) {
	err = s.update(func(tx *bolt.Tx) error {
		models := tx.Bucket(modelsBucket)
		n, err := models.NextSequence()
		if err != nil {
			return err
		}
		id = int(n)
		if err := put(models, numberKey(n), append([]byte{}, model...)); err != nil {
			return err
		}
		info := append(binary.AppendVarint(nil, time.Now().Unix()), about...)
		if err := put(tx.Bucket(aboutBucket), numberKey(n), info); err != nil {
			return err
		}
		return put(tx.Bucket(metaBucket), modelKey, appendInts(nil, id))
	})
	if err != nil {
		return 0, err
	}
	return id, nil
}

// Models lists the store's models, oldest first.
func (s *Store) Models() ([]ModelInfo, error) {
	var infos []ModelInfo
	err := s.read(func(in tables) error {
		for k, v := range in(aboutBucket).from(nil) {
			value, err := unseal(k, v)
			if err != nil {
				return err
			}
			made, n := binary.Varint(value)
			infos = append(infos, ModelInfo{int(binary.BigEndian.Uint64(k)), time.Unix(made, 0), bytes.Clone(value[n:])})
		}
		return nil
	})
	return infos, err
}

// Model returns a model as it was given to AddModel.
func (s *Store) Model(id int) ([]byte, error) {
	var model []byte
	err := s.read(func(in tables) error {
		value, err := findModel(in, id)
		model = bytes.Clone(value)
		return err
	})
	return model, err
}

func findModel(in tables, id int) ([]byte, error) {
	value, err := get(in(modelsBucket), numberKey(uint64(id)))
	if value == nil && err == nil {
		err = fmt.Errorf("the store has no model %d", id)
	}
	return value, err
}

// CurrentModel returns the ID of the model in use, or 0 for the shipped one.
func (s *Store) CurrentModel() (int, error) {
	var id int
	err := s.read(func(in tables) error {
		value, err := get(in(metaBucket), modelKey)
		if value == nil {
			return err
		}
		d := decoder{rest: value}
		id = d.int()
		return d.err
	})
	return id, err
}

// SetCurrentModel chooses the model in use. 0 is the shipped one.
func (s *Store) SetCurrentModel(id int) error {
	return s.update(func(tx *bolt.Tx) error {
		if id != 0 {
			if _, err := findModel(tablesOf(tx), id); err != nil {
				return err
			}
		}
		return put(tx.Bucket(metaBucket), modelKey, appendInts(nil, id))
	})
}
