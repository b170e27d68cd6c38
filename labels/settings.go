package labels

import bolt "go.etcd.io/bbolt"

// Setting returns what SetSetting stored under a key, or "".
func (s *Store) Setting(key string) (string, error) {
	var setting string
	err := s.read(func(in tables) error {
		value, err := get(in(settingsBucket), []byte(key))
		setting = string(value)
		return err
	})
	return setting, err
}

// SetSetting stores something that is no part of the history, such as the
// last page shown or a draft. An empty value deletes the key.
func (s *Store) SetSetting(key, value string) error {
	_, err := s.commit(func(tx *bolt.Tx) error {
		b := tx.Bucket(settingsBucket)
		old, err := get(b, []byte(key))
		switch {
		case err != nil:
			return err
		case string(old) == value:
			return errUnchanged
		case value == "":
			return b.Delete([]byte(key))
		default:
			return put(b, []byte(key), []byte(value))
		}
	})
	return err
}
