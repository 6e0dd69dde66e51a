package form

import (
	"reflect"
	"slices"

	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// mostAssembled is the most columns for which the matrix of differences and masks alone is made.
// With more they belong to a picture, whose matrix would cost more than all else and be too large to factor.
const mostAssembled = 4096

// Operator returns the normal form of an operator.
func Operator(a model.Operator) model.Operator {
	a = byValue(a)
	switch a := a.(type) {
	case *model.Gram:
		return model.NewGram(Operator(a.Factor()))
	case *model.Stack:
		return normalStack(a)
	}
	return a
}

func normalStack(stack *model.Stack) model.Operator {
	parts := stacked(stack)
	if len(parts) > 0 && matricesAtTheTop(parts) == len(parts) {
		// The stack keeps its matrix, and the matrix its norm, for the next solve.
		if matrix := stack.Matrix(); matrix != nil {
			return matrix
		}
	}
	var joined []model.Operator
	for len(parts) > 0 {
		count := max(1, matricesAtTheTop(parts))
		part := Operator(parts[0])
		if count > 1 {
			part = model.NewStack(parts[:count]...).Matrix()
		}
		if part == nil {
			// The numbers of columns differ, which the problem's Check reports.
			return stack
		}
		joined = append(joined, part)
		parts = parts[count:]
	}
	return stackOf(joined)
}

// stacked returns the operators that a has one above the other, none of them a stack.
func stacked(a model.Operator) (parts []model.Operator) {
	stack, isStack := a.(*model.Stack)
	if !isStack {
		return []model.Operator{a}
	}
	for _, part := range stack.Parts() {
		parts = append(parts, stacked(part)...)
	}
	return parts
}

func stackOf(parts []model.Operator) model.Operator {
	if len(parts) == 1 {
		return parts[0]
	}
	return model.NewStack(parts...)
}

// matricesAtTheTop counts the first parts that are all dense matrices, or all sparse ones.
// A mixture is not joined: each kind is faster in its own storage.
func matricesAtTheTop(parts []model.Operator) int {
	return max(leading[*model.Dense](parts), leading[*model.Sparse](parts))
}

func leading[Kind model.Operator](parts []model.Operator) int {
	for k, part := range parts {
		if _, ok := part.(Kind); !ok {
			return k
		}
	}
	return len(parts)
}

// Leaves returns the operators that a is made of.
func Leaves(a model.Operator) (leaves []model.Operator) {
	for _, part := range stacked(a) {
		if gram, ok := part.(*model.Gram); ok {
			leaves = append(leaves, Leaves(gram.Factor())...)
		} else {
			leaves = append(leaves, part)
		}
	}
	return leaves
}

// assemble returns the matrix of an operator in normal form, or nil if it has none, or none that is worth making.
func assemble(a model.Operator) model.Operator {
	if gram, ok := a.(*model.Gram); ok {
		if factor := assemble(gram.Factor()); factor != nil {
			return model.NewGram(factor)
		}
		return nil
	}
	holdsData := func(leaf model.Operator) bool { return linalg.IsStored(leaf) || IsForeign(leaf) }
	if _, n := a.Dims(); n > mostAssembled && !slices.ContainsFunc(Leaves(a), holdsData) {
		return nil
	}
	return model.Matrix(a)
}

// IsForeign reports whether a base or a leaf has a type from outside gapscope's own, whose laws are therefore untested.
func IsForeign[Part any](part Part) bool {
	if a, ok := any(part).(model.Operator); ok && linalg.IsStored(a) {
		return false
	}
	t := reflect.TypeOf(part)
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.PkgPath() != reflect.TypeFor[model.Problem]().PkgPath()
}

// byValue returns what part points to, if it is of package model and that is a Part too.
func byValue[Part any](part Part) Part {
	pointer := reflect.ValueOf(part)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() || IsForeign(part) {
		return part
	}
	if !pointer.Type().Elem().Implements(reflect.TypeFor[Part]()) {
		return part
	}
	return pointer.Elem().Interface().(Part)
}
