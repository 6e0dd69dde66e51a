package dct

func (a *pass) run(dst, src []complex128) { a.runPlain(dst, src) }
