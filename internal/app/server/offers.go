package server

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
	"gapscope/tui"
)

// The interval between a visitor's frames is frameShare times the number of visitors, but at least
// fastestFrame. Keys are answered between frames.
const frameShare, fastestFrame = 8 * time.Millisecond, 40 * time.Millisecond

func (s *Server) frameInterval() time.Duration {
	return max(fastestFrame, frameShare*time.Duration(s.visitors.count()))
}

// checkOffers makes sure that the host's experiments can run. It also replaces each one's name and drops
// its notes, which would show a visitor the names of the host's files.
func (s *Server) checkOffers() error {
	named := map[string]bool{}
	for _, offer := range s.Offers {
		if named[offer.Name] {
			return fmt.Errorf("two experiments are called %s; rename one of the files", offer.Name)
		}
		named[offer.Name] = true
		offer.Instance.Name = offer.Name
		offer.Instance.Notes = nil
		offer.Settings.Solver = cmp.Or(offer.Settings.Solver, job.Plain)
		if err := offer.Instance.Check(offer.Settings); err != nil {
			return fmt.Errorf("the experiment %s: %w", offer.Name, err)
		}
	}
	_, err := s.choose("")
	return err
}

// choose finds what a visitor asked for: an experiment, or a problem and perhaps
// one of its instances. Options.Files stays nil.
func (s *Server) choose(command string) (tui.Options, error) {
	o := tui.Options{Offers: s.Offers, Budget: s.budget, MaxSize: s.Size, FrameInterval: s.frameInterval}
	words := strings.Fields(command)
	if len(words) == 0 {
		words = strings.Fields(s.First)
	}
	var names []string
	for _, kind := range problems.List() {
		names = append(names, kind.Name)
	}
	isProblem := len(words) == 0 || slices.Contains(names, words[0])
	for _, offer := range s.Offers {
		names = append(names, offer.Name)
		if offer.Name == strings.Join(words, " ") {
			o.Instance, o.Settings = offer.Instance, offer.Settings
			return o, nil
		}
	}
	if len(words) > 2 {
		return o, errors.New("this server runs no commands; name a problem, and perhaps one of its instances")
	}
	if !isProblem {
		return o, text.Unknown("problem or experiment", words[0], names)
	}
	words = append(words, "", "") // An empty name asks for the default.
	input := job.Capped(problems.List(), spec.Input{Problem: words[0], Instance: words[1]}, s.Size)
	var err error
	o.Instance, err = problems.Open(input, nil)
	return o, err
}
