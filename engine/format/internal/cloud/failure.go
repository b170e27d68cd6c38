package cloud

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"catchword/engine/format/internal/codec"
)

// A failure is what a service answers in place of a reading.
type failure struct {
	Message string
	Code    any      // a number at Google, and else a name
	Inner   *failure `json:"innererror"`
}

// UnmarshalJSON also reads a bare message.
func (f *failure) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		return json.Unmarshal(data, &f.Message)
	}
	type fields failure
	return json.Unmarshal(data, (*fields)(f))
}

// text is "" if nothing failed.
func (f failure) text() string {
	text := f.Message
	if text == "" && f.Code != nil && f.Code != 0.0 {
		text = fmt.Sprint("code ", f.Code)
	}
	if f.Inner != nil {
		text = strings.TrimSpace(text + " " + f.Inner.text())
	}
	return text
}

func (f failure) err() error {
	return fmt.Errorf("the service gave an error and no reading: %.300q", f.text())
}

// An outcome is what a reply of any service says of its job.
type outcome struct {
	Error                      failure
	Errors                     []failure
	Status, JobStatus, Message string
	StatusMessage              string
	Type                       string // Amazon's __type, which names an exception
	Code                       any
}

// err is nil unless the job failed or was not finished.
func (o outcome) err() error {
	status := cmp.Or(o.Status, o.JobStatus)
	for _, f := range append([]failure{o.Error}, o.Errors...) {
		if f.text() != "" {
			return f.err()
		}
	}
	unfinished := slices.Contains([]string{"failed", "canceled", "running", "notstarted", "in_progress"}, strings.ToLower(status))
	if unfinished || strings.HasSuffix(o.Type, "Exception") || o.Code != nil && o.Message != "" {
		return failure{Message: cmp.Or(o.StatusMessage, o.Message, o.Type, "its status is "+status)}.err()
	}
	return nil
}

// bareKeys are those of replies that hold no reading. Other JSON that speaks of an error has more to say.
var bareKeys = strings.Fields(`error errors status message code type createddatetime lastupdateddatetime requestid
	jobstatus statusmessage warnings responsemetadata analyzedocumentmodelversion detectdocumenttextmodelversion`)

// isBareFailure reports whether a file is nothing but a service's word that it failed.
func isBareFailure(h codec.Head) bool {
	if !h.Whole || len(h.Text) > codec.HeadLength || !hasKey(h, "error", "errors", "status", "jobstatus", "message") {
		return false
	}
	replies, _ := decode[map[string]json.RawMessage](h.Text) // damaged JSON gives none
	for _, reply := range replies {
		for key := range reply {
			if !slices.Contains(bareKeys, strings.ToLower(key)) {
				return false
			}
		}
	}
	outcomes, _ := decode[outcome](h.Text)
	return len(outcomes) > 0 && outcomes[0].err() != nil
}
