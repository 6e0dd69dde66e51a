package tui

import (
	"context"

	tea "charm.land/bubbletea/v2"
)

type explorer struct{}

// New returns an explorer. stop cancels its goroutines and waits for them.
func New(context.Context, Options) (model tea.Model, stop func()) { return explorer{}, func() {} }

func (explorer) Init() tea.Cmd                         { return tea.Quit }
func (e explorer) Update(tea.Msg) (tea.Model, tea.Cmd) { return e, nil }
func (explorer) View() tea.View                        { return tea.NewView("") }
