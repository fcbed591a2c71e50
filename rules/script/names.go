package script

import (
	"fmt"

	"go.starlark.net/syntax"

	"github.com/annolint/annolint/internal/analysis"
)

// classArguments gives, for each function that takes a class, the place of that argument.
var classArguments = map[string]int{
	"annotations": 0, "annotation": 0, "is_a": 0, "rename": 1, "add_annotation": 1,
}

// namedClasses returns the classes that a script names with a string, directly or through a global constant.
// A name that it computes may well be of no class, and is not checked.
func namedClasses(script *syntax.File) (classes []analysis.NamedClass) {
	constants := stringConstants(script)
	syntax.Walk(script, func(node syntax.Node) bool {
		call, isCall := node.(*syntax.CallExpr)
		if !isCall {
			return true
		}
		argument := classArgumentOf(call)
		if name, isName := argument.(*syntax.Ident); isName && constants[name.Name] != nil {
			argument = constants[name.Name]
		}
		if literal, isLiteral := argument.(*syntax.Literal); isLiteral && literal.Token == syntax.STRING {
			place := fmt.Sprintf("%s:%d", script.Path, literal.TokenPos.Line)
			classes = append(classes, analysis.NamedClass{Name: literal.Value.(string), Place: place})
		}
		return true
	})
	return classes
}

// classArgumentOf returns nil for a call that takes no class.
func classArgumentOf(call *syntax.CallExpr) syntax.Expr {
	callee := call.Fn
	if method, isMethod := callee.(*syntax.DotExpr); isMethod {
		callee = method.Name
	}
	name, isName := callee.(*syntax.Ident)
	if !isName {
		return nil
	}
	place, takesClass := classArguments[name.Name]
	if !takesClass {
		return nil
	}
	for i, argument := range call.Args {
		keyword, isKeyword := argument.(*syntax.BinaryExpr)
		isKeyword = isKeyword && keyword.Op == syntax.EQ
		if isKeyword && keyword.X.(*syntax.Ident).Name == "name" {
			return keyword.Y
		}
		if !isKeyword && i == place {
			return argument
		}
	}
	return nil
}

func stringConstants(script *syntax.File) map[string]*syntax.Literal {
	constants := map[string]*syntax.Literal{}
	for _, statement := range script.Stmts {
		assignment, isAssignment := statement.(*syntax.AssignStmt)
		if !isAssignment {
			continue
		}
		if name, isName := assignment.LHS.(*syntax.Ident); isName {
			constants[name.Name] = nil
			if literal, isLiteral := assignment.RHS.(*syntax.Literal); isLiteral && assignment.Op == syntax.EQ {
				constants[name.Name] = literal
			}
		}
	}
	return constants
}
