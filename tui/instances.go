package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/text"
	"gapscope/problems"
)

// entry is a built-in instance or an offer.
type entry struct {
	name, lesson string
	input        spec.Input
	offer        Offer
}

func catalogue(offers []Offer) []entry {
	var entries []entry
	for _, kind := range problems.List() {
		for _, b := range kind.Builtins {
			entries = append(entries, entry{name: kind.Name + " " + b.Name, lesson: b.Lesson, input: spec.Input{Problem: kind.Name, Instance: b.Name}})
		}
	}
	for _, o := range offers {
		entries = append(entries, entry{name: text.Plain(o.Name), lesson: o.Instance.Kind.Title, offer: o})
	}
	return entries
}

// loading is an instance on its way.
type loading struct {
	cancel func()
	done   chan loaded
}

type loaded struct {
	instance *job.Instance
	settings spec.Settings
	err      error
}

func (e *explorer) stopLoading() {
	if e.loading != nil {
		e.loading.cancel()
		e.loading = nil
	}
}

// open builds an instance off the screen's goroutine. If that fails, the current
// work stays as it is.
func (e *explorer) open(s spec.Spec) {
	e.stopLoading()
	done, files := make(chan loaded, 1), e.options.Files
	e.loading = &loading{done: done, cancel: e.c.Tasks.Go(func(context.Context) {
		in, err := problems.Open(s.Input, files)
		done <- loaded{in, s.Settings, err}
	}, func(reason string) { done <- loaded{err: errors.New(reason)} })}
}

func (e *explorer) finishLoading() {
	if e.loading == nil {
		return
	}
	select {
	case result := <-e.loading.done:
		if e.stopLoading(); result.err != nil {
			e.notice = result.err.Error()
			return
		}
		// A prompt's answer would be meant for the old instance.
		e.prompt = nil
		e.install(result.instance, result.settings)
	default:
	}
}

func (e *explorer) choose(i int) {
	e.entry, e.lesson = (i+len(e.entries))%len(e.entries), 0
	if o := e.entries[e.entry].offer; o.Instance != nil {
		e.stopLoading()
		e.install(o.Instance, o.Settings)
		return
	}
	e.open(spec.Spec{Input: e.entries[e.entry].input})
}

// matches returns the entries that hold every word of the filter, those that
// hold it in their name first.
func (e *explorer) matches(filter string) []int {
	var byName, byLesson []int
	for i, entry := range e.entries {
		inName, anywhere := true, true
		for word := range strings.FieldsSeq(strings.ToLower(filter)) {
			inName = inName && strings.Contains(strings.ToLower(entry.name), word)
			anywhere = anywhere && strings.Contains(strings.ToLower(entry.name+" "+entry.lesson), word)
		}
		if inName {
			byName = append(byName, i)
		} else if anywhere {
			byLesson = append(byLesson, i)
		}
	}
	return append(byName, byLesson...)
}

func (e *explorer) pick() {
	e.ask("filter", "", func(filter string) error {
		found := e.matches(filter)
		if len(found) == 0 {
			return errors.New("nothing matches")
		}
		e.choose(found[e.prompt.index(len(found))])
		return nil
	})
	e.prompt.picker, e.prompt.row = true, e.entry
}

// vary makes a generated instance again, with a new seed or a typed size.
func (e *explorer) vary(size bool) {
	in := e.c.Instance.Input
	for _, b := range e.c.Instance.Kind.Builtins {
		if b.Name != in.Instance || b.Size == 0 {
			continue
		}
		if !size {
			in.Seed = max(1, in.Seed) + 1
			e.open(spec.Spec{Input: in, Settings: e.c.Settings})
			return
		}
		most := min(b.MaxSize, cmp.Or(e.options.MaxSize, b.MaxSize))
		e.ask(fmt.Sprintf("size (%d to %d)", b.MinSize, most), "", func(typed string) (err error) {
			if in.Size, err = strconv.Atoi(typed); err != nil || in.Size < b.MinSize || in.Size > most {
				return errors.New("type a whole number in that range")
			}
			e.open(spec.Spec{Input: in, Settings: e.c.Settings})
			return nil
		})
		return
	}
	e.notice = "This data is fixed: it has no seed or size."
}

func (e *explorer) openFile(path string) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".toml":
		s, err := e.options.Files.Load(path)
		if err != nil {
			return err
		}
		e.open(s)
	case ".wav":
		e.ask("quantise to bits", "4", func(typed string) error {
			bits, err := strconv.Atoi(typed)
			if err != nil {
				return errors.New("type a whole number")
			}
			e.open(spec.Spec{Input: spec.Input{Problem: "dequant", WAV: path, Bits: bits, Quantize: "mid-riser"}})
			return nil
		})
	case ".csv", ".tsv", ".xlsx":
		e.ask("target column", "", func(target string) error {
			e.open(spec.Spec{Input: spec.Input{Problem: "lasso", Data: path, Target: target, Standardize: true}})
			return nil
		})
	default:
		e.open(spec.Spec{Input: spec.Input{Problem: "l1tv", Image: path}})
	}
	return nil
}

func (e *explorer) save(path string) error {
	err := e.options.Files.Save(path, e.c.Instance, e.c.Settings, e.gap.Latest().X, e.gap.Trace())
	if err == nil {
		e.notice = "Saved " + path
	}
	return err
}
