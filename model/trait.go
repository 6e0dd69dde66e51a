package model

import "reflect"

// trait returns part as the optional interface Trait, if it states that itself.
//
// A program's type that embeds one of this package inherits its methods, and usually
// overrides some. What the embedded part says of itself is then untrue of the whole.
func trait[Trait, Part any](part Part) (stated Trait, ok bool) {
	stated, ok = any(part).(Trait)
	return stated, ok && !embedsOwn(reflect.TypeOf(part), maxEmbedding)
}

// maxEmbedding ends the search in a type that embeds a pointer to itself.
const maxEmbedding = 16

// embedsOwn reports whether t is a struct that embeds a concrete type of this package, within so many levels.
func embedsOwn(t reflect.Type, levels int) bool {
	t = pointedTo(t)
	if t.Kind() != reflect.Struct || isOwn(t) || levels == 0 {
		return false
	}
	for field := range t.Fields() {
		embedded := pointedTo(field.Type)
		if !field.Anonymous || embedded.Kind() == reflect.Interface {
			continue
		}
		if isOwn(embedded) || embedsOwn(embedded, levels-1) {
			return true
		}
	}
	return false
}

func isOwn(t reflect.Type) bool { return t.PkgPath() == reflect.TypeFor[Problem]().PkgPath() }

func pointedTo(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}
