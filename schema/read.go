package schema

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/php"
)

// Read fills in the annotations of a file's docblocks, once, and returns the file.
func (x *Index) Read(file *php.File) *php.File {
	if len(file.Comments) == 0 {
		return file
	}
	x.read.Get(file, func() bool {
		x.ReadCopy(file)
		return true
	})
	return file
}

// ReadCopy is Read for a file that no one else holds, such as an edited copy.
func (x *Index) ReadCopy(file *php.File) {
	if name, tags := x.DialectOf(file.Path); name != "" {
		(&dialectReader{index: x, dialect: name, tags: tags, imports: map[*php.Decl][]*php.Import{}}).read(file)
		return
	}
	var last *resolver
	docblock.Read(file, func(comment *php.Comment) docblock.Resolver {
		class := comment.Within.Class()
		if comment.Owner != nil {
			class = comment.Owner.Class()
		}
		if last == nil || last.class != class || last.scope != comment.Scope {
			last = x.resolverFor(comment.Scope, class)
		}
		if last.implicit != nil && comment.Owner == class && class != nil && last.implicit.discovers(class) {
			return implicitResolver{last}
		}
		return last
	})
	for i := range file.Comments {
		if comment := &file.Comments[i]; len(comment.Annotations) > 0 && comment.Owner != nil {
			x.adjust(comment)
		}
	}
}

// adjust corrects what Doctrine's reader would see to what is read in practice.
func (x *Index) adjust(comment *php.Comment) {
	decl := comment.Owner
	implicit := x.implicitIn(comment.Scope)
	isMetadataClass := decl.IsClassLike() && DeclaresMetadata(decl)
	isProse := func(a *php.Annotation) bool {
		if a.Spelling != php.Docblock || php.NamespaceOf(a.Class) == MetaNamespace {
			return false
		}
		file := decl.File
		opensLine := opensDocLine(decl, a.Span.Start)
		hasArguments := strings.HasPrefix(file.Source[a.NameSpan.End:], "(")
		switch alias, _ := php.SplitAlias(a.Name); {
		case !opensLine && !hasArguments && x.builtInAlias(a.Name) != "" && comment.Scope.Import(php.ImportClass, alias, a.Span.Start) == nil:
			return true
		case !decl.IsClassLike():
			return false
		case implicit != nil && !x.isForeignAnnotation(a.Class, implicit):
			before := file.Source[decl.Doc.Start:a.Span.Start]
			return strings.Count(before, "@code") > strings.Count(before, "@endcode") || !hasArguments
		}
		// Nothing reads an annotation class for anything but @Target and its like, so an example there is just that.
		return isMetadataClass && (!opensLine || strings.EqualFold(a.Class, decl.Name))
	}
	decl.Annotations, comment.Annotations = slices.DeleteFunc(slices.Clone(decl.Annotations), isProse), slices.DeleteFunc(comment.Annotations, isProse)
	for _, a := range comment.Annotations {
		if a.Dormant == php.OnUnreadDeclaration && decl.Kind == php.ClassConstant && x.IsScannedFor(a) {
			a.Walk(func(nested *php.Annotation) { nested.Dormant = php.Live })
			decl.Annotations = append(decl.Annotations, a)
		}
	}
}

// opensDocLine reports whether only the margin precedes an offset on its line of the declaration's docblock.
func opensDocLine(decl *php.Decl, offset int) bool {
	start := max(decl.File.LineAround(offset).Start, decl.Doc.Start)
	return strings.TrimRight(decl.File.Source[start:offset], " \t/*") == ""
}

// IsScannedFor reports whether the annotation's library finds it in a docblock that Doctrine's reader is never given.
func (x *Index) IsScannedFor(a *php.Annotation) bool {
	profile := x.ProfileOf(a.Class)
	return a.Plain && a.Dormant != php.Live || profile != nil && profile.OwnReader && (a.Dormant == php.InLooseDocblock || a.Dormant == php.InShadowedDocblock || a.Dormant == php.OnUnreadDeclaration)
}
