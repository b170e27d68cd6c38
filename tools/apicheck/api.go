package main

import (
	"cmp"
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"
)

// compare counts what a release promised, and lists what of it the present packages do not keep.
func compare(released, now []*types.Package) (promised int, broken []string) {
	before, after := exported(released), exported(now)
	maps.DeleteFunc(after, func(name string, _ types.Object) bool { return before[name] == nil })
	was, is := describe(before), describe(after)
	for _, name := range slices.Sorted(maps.Keys(was)) {
		switch fact, kept := is[name]; {
		case !kept:
			broken = append(broken, name+" is gone")
		case fact != was[name]:
			broken = append(broken, fmt.Sprintf("%s was %s, and is %s", name, was[name], fact))
		}
	}
	return len(was), broken
}

func exported(packages []*types.Package) map[string]types.Object {
	objects := map[string]types.Object{}
	for _, p := range packages {
		for _, name := range p.Scope().Names() {
			if o := p.Scope().Lookup(name); o.Exported() {
				objects[p.Path()+"."+name] = o
			}
		}
	}
	return objects
}

// An api is all that a program can rely on. A type is known by the first name
// under which it is exported, so it does not matter where it is declared.
type api struct {
	facts map[string]string // by the name of a constant, variable, function, type, field or method
	names map[*types.TypeName]string
	seen  map[*types.TypeName]bool
	owner string // the name whose type is being spelled
}

// of returns the api for spelling the type of a name.
func (a api) of(owner string) api {
	a.owner = owner
	return a
}

func describe(objects map[string]types.Object) map[string]string {
	a := api{map[string]string{}, map[*types.TypeName]string{}, map[*types.TypeName]bool{}, ""}
	names := slices.Sorted(maps.Keys(objects))
	for _, name := range slices.Backward(names) {
		_, isType := objects[name].(*types.TypeName)
		if named, ok := types.Unalias(objects[name].Type()).(*types.Named); ok && isType {
			a.names[named.Obj()] = name
		}
	}
	for _, name := range names {
		kind := a.of(name).spell(objects[name].Type())
		switch o := objects[name].(type) {
		case *types.Const:
			a.facts[name] = "const " + kind + " = " + o.Val().ExactString()
		case *types.Var:
			a.facts[name] = "var " + kind
		case *types.TypeName:
			a.facts[name] = "type " + strings.TrimSuffix(kind, "[T0]") // an alias of a generic type names its parameter
		default:
			a.facts[name] = kind
		}
	}
	return a.facts
}

// spell writes a type without the names of parameters, and notes the members of the named types in it.
func (a api) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return a.named(t.Origin()) + a.list("[", slices.Collect(t.TypeArgs().Types()), "]")
	case *types.Pointer:
		return "*" + a.spell(t.Elem())
	case *types.Slice:
		return "[]" + a.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), a.spell(t.Elem()))
	case *types.Map:
		return "map[" + a.spell(t.Key()) + "]" + a.spell(t.Elem())
	case *types.Chan:
		return []string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}[t.Dir()] + a.spell(t.Elem())
	case *types.TypeParam:
		return fmt.Sprint("T", t.Index())
	case *types.Signature:
		return a.signature(t)
	case *types.Struct:
		var fields []string
		for f := range t.Fields() {
			fields = append(fields, f.Name()+" "+a.spell(f.Type()))
		}
		return "struct{" + strings.Join(fields, "; ") + "}"
	case *types.Interface:
		if !t.IsMethodSet() {
			return t.String()
		}
		var methods []string
		for m := range t.Methods() {
			methods = append(methods, m.Name()+" "+a.spell(m.Type()))
		}
		return "interface{" + strings.Join(methods, "; ") + "}"
	default:
		return t.String()
	}
}

func (a api) list(open string, all []types.Type, end string) string {
	if len(all) == 0 {
		return ""
	}
	spelled := make([]string, len(all))
	for i, t := range all {
		spelled[i] = a.spell(t)
	}
	return open + strings.Join(spelled, ", ") + end
}

func (a api) signature(s *types.Signature) string {
	var constraints, params, results []types.Type
	for p := range s.TypeParams().TypeParams() {
		constraints = append(constraints, p.Constraint())
	}
	for v := range s.Params().Variables() {
		params = append(params, v.Type())
	}
	for v := range s.Results().Variables() {
		results = append(results, v.Type())
	}
	end := ")"
	if s.Variadic() {
		end = "...)"
	}
	return "func" + a.list("[", constraints, "]") + "(" + a.list("", params, "") + end + a.list(" (", results, ")")
}

// named returns a type's name. One that has none for other programs is described under each name that leads to it.
func (a api) named(t *types.Named) string {
	o := t.Obj()
	if o.Pkg() == nil || !strings.HasPrefix(o.Pkg().Path(), "catchword/") {
		return types.TypeString(t, nil)
	}
	name, isExported := a.names[o]
	if !a.seen[o] {
		a.seen[o] = true
		a.addMembers(cmp.Or(name, a.owner), t)
		a.seen[o] = isExported
	}
	return cmp.Or(name, "hidden")
}

func (a api) addMembers(name string, t *types.Named) {
	if types.Comparable(t) {
		a.facts[name+" as an operand of =="] = "allowed"
	}
	if s, ok := t.Underlying().(*types.Struct); ok {
		a.addFields(name, s)
	} else {
		a.facts[name+" underneath"] = a.of(name + " underneath").spell(t.Underlying())
	}
	for receiver, of := range map[string]types.Type{name: t, "(*" + name + ")": types.NewPointer(t)} {
		for m := range types.NewMethodSet(of).Methods() {
			if m.Obj().Exported() {
				a.facts[receiver+"."+m.Obj().Name()] = a.of(name + "." + m.Obj().Name()).spell(m.Type())
			}
		}
	}
}

// addFields notes a struct's exported fields, with those that it has from the structs that it embeds.
func (a api) addFields(name string, s *types.Struct) {
	for f := range s.Fields() {
		if _, hidden := a.facts[name+"."+f.Name()]; f.Exported() && !hidden {
			a.facts[name+"."+f.Name()] = a.of(name + "." + f.Name()).spell(f.Type())
		}
	}
	for f := range s.Fields() {
		t := f.Type()
		if p, ok := t.(*types.Pointer); ok {
			t = p.Elem()
		}
		if inner, ok := t.Underlying().(*types.Struct); ok && f.Embedded() {
			a.addFields(name, inner)
		}
	}
}
