package iiif

import (
	"cmp"
	"encoding/json"
	"fmt"
	"html"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"catchword/app/internal/fetch"
	"catchword/engine/files"
)

// A node is a JSON object. Its methods take the spellings of both versions of the
// APIs, and one value for a list of one, as JSON-LD allows. A nil node has nothing.
type node map[string]any

func parse(data []byte) (node, error) {
	if err := fetch.CheckNotHTML(data, "IIIF"); err != nil {
		return nil, err
	}
	var n node
	if err := json.Unmarshal([]byte(strings.TrimPrefix(files.Decode(data), "\ufeff")), &n); err != nil {
		return nil, fmt.Errorf("it is not the JSON of IIIF: %w", err)
	}
	return n, nil
}

func list(v any) []any {
	if all, isList := v.([]any); isList || v == nil {
		return all
	}
	return []any{v}
}

// all returns the objects under the keys. A bare address stands for an object with that ID.
func (n node) all(keys ...string) []node {
	var nodes []node
	for _, key := range keys {
		for _, v := range list(n[key]) {
			switch v := v.(type) {
			case map[string]any:
				nodes = append(nodes, v)
			case string:
				nodes = append(nodes, node{"id": v})
			}
		}
	}
	return nodes
}

func (n node) first(keys ...string) node {
	if all := n.all(keys...); len(all) > 0 {
		return all[0]
	}
	return nil
}

// nextPage returns the page of a collection or a list that follows this one, or its first page, or nil.
// The first page is not gone back to from another (Presentation API 2.1, section 5.9).
func (n node) nextPage() node {
	if n["prev"] != nil {
		return n.first("next")
	}
	return n.first("next", "first")
}

// words returns the strings under the keys, joined by spaces.
func (n node) words(keys ...string) string {
	var found []string
	for _, key := range keys {
		for _, v := range list(n[key]) {
			if s, ok := v.(string); ok {
				found = append(found, s)
			}
		}
	}
	return strings.Join(found, " ")
}

func (n node) id() string { return cmp.Or(n.words("id"), n.words("@id")) }

// is reports whether the node has a type, which is given without a prefix such as "sc:".
func (n node) is(kind string) bool {
	own := cmp.Or(n.words("type"), n.words("@type"))
	return strings.EqualFold(own[strings.LastIndexByte(own, ':')+1:], kind)
}

// number is 0 for what is no positive number.
func (n node) number(key string) float64 {
	v, isNumber := n[key].(float64)
	if !isNumber {
		v, _ = strconv.ParseFloat(n.words(key), 64)
	}
	if !(v > 0 && v < 1<<50) {
		return 0
	}
	return v
}

var tag = regexp.MustCompile(`<[a-zA-Z/][^>]*>`)

// text returns a value for people as one line of plain text. Of several languages it takes English, else the first.
func text(v any) string {
	const longest = 2000
	byLanguage := map[string][]string{}
	for _, item := range list(v) {
		switch item := item.(type) {
		case map[string]any:
			n := node(item)
			if value := n.words("@value"); value != "" {
				byLanguage[n.words("@language")] = append(byLanguage[n.words("@language")], value)
				continue
			}
			for language := range n {
				byLanguage[language] = append(byLanguage[language], n.words(language))
			}
		case string, float64:
			byLanguage[""] = append(byLanguage[""], fmt.Sprint(item))
		}
	}
	for _, language := range append([]string{"en", "", "none"}, slices.Sorted(maps.Keys(byLanguage))...) {
		plain := html.UnescapeString(tag.ReplaceAllString(strings.Join(byLanguage[language], "; "), " "))
		plain = strings.Join(strings.Fields(plain), " ")
		if plain != "" {
			return files.Printable(fmt.Sprintf("%.*s", longest, plain))
		}
	}
	return ""
}
