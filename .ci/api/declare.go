package main

import (
	"bytes"
	"fmt"
	"go/constant"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/txtar"
)

// declarations returns packages that have the same exported API, and no code.
func declarations(module *apidiff.Module) *txtar.Archive {
	archive := &txtar.Archive{}
	for _, p := range module.Packages {
		f := &file{pkg: p, imports: map[string]bool{}}
		for _, name := range p.Scope().Names() {
			if object := p.Scope().Lookup(name); object.Exported() {
				f.declare(object)
			}
		}
		text := fmt.Appendf(nil, "package %s\n", p.Name())
		for _, path := range slices.Sorted(maps.Keys(f.imports)) {
			text = fmt.Appendf(text, "import %q\n", path)
		}
		name := strings.TrimPrefix(p.Path(), module.Path+"/") + "/api.go"
		archive.Files = append(archive.Files, txtar.File{Name: name, Data: append(text, f.body.Bytes()...)})
	}
	return archive
}

// A file gathers the declarations of one package, and the imports that they need.
type file struct {
	pkg     *types.Package
	imports map[string]bool
	body    bytes.Buffer
}

func (f *file) qualify(p *types.Package) string {
	if p == f.pkg {
		return ""
	}
	f.imports[p.Path()] = true
	return p.Name()
}

// madeUpName matches what the compiler calls a result that has no name.
var madeUpName = regexp.MustCompile(`#rv\d+ `)

func (f *file) spell(t types.Type) string {
	return madeUpName.ReplaceAllString(types.TypeString(t, f.qualify), "")
}

func (f *file) declare(object types.Object) {
	switch object := object.(type) {
	case *types.Const:
		value, typ := object.Val().ExactString(), f.spell(object.Type())
		if object.Val().Kind() == constant.Float {
			value = "1.0 * " + value // a fraction must not be divided as integers
		}
		if strings.HasPrefix(typ, "untyped") {
			typ = ""
		}
		fmt.Fprintf(&f.body, "const %s %s = %s\n", object.Name(), typ, value)
	case *types.Var:
		fmt.Fprintf(&f.body, "var %s %s\n", object.Name(), f.spell(object.Type()))
	case *types.Func:
		f.function("", object)
	case *types.TypeName:
		f.namedType(object)
	}
}

func (f *file) function(receiver string, fn *types.Func) {
	fmt.Fprintf(&f.body, "func %s%s%s { panic(0) }\n", receiver, fn.Name(), strings.TrimPrefix(f.spell(fn.Type()), "func"))
}

func (f *file) namedType(name *types.TypeName) {
	named, ok := name.Type().(*types.Named)
	if !ok {
		fmt.Fprintf(&f.body, "type %s = %s\n", name.Name(), f.spell(types.Unalias(name.Type())))
		return
	}
	fmt.Fprintf(&f.body, "type %s %s\n", f.spell(named), f.spell(exported(named.Underlying())))
	for method := range named.Methods() {
		// An unexported method without parameters or results seals an interface.
		if signature := method.Signature(); method.Exported() || signature.Params().Len()+signature.Results().Len() == 0 {
			f.function("("+f.spell(signature.Recv().Type())+") ", method)
		}
	}
}

// exported drops the unexported fields of a struct, but keeps whether it can be compared.
func exported(t types.Type) types.Type {
	s, ok := t.(*types.Struct)
	if !ok {
		return t
	}
	fields := slices.DeleteFunc(slices.Collect(s.Fields()), func(field *types.Var) bool { return !field.Exported() })
	if len(fields) < s.NumFields() && !types.Comparable(s) {
		fields = append(fields, types.NewField(0, nil, "_", types.NewSlice(types.Typ[types.Int]), false))
	}
	return types.NewStruct(fields, nil)
}
