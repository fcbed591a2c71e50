package verify

import (
	"fmt"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
)

// looseValues holds, by the type of a parameter, what people write in its place in an annotation.
var looseValues = map[string][]string{
	"int|null":       {`"3"`, `"0"`},
	"int|float|null": {`"3"`, `"0"`, `"1.5"`},
	"bool|null":      {`"true"`, `"false"`, `1`, `0`},
}

// migrate and verify each know which values mean the same, and share nothing. This keeps them in step.
func TestVerifyAcceptsEachValueThatMigrateCoerces(t *testing.T) {
	t.Parallel()
	const namespace = `Symfony\Component\Validator\Constraints\`
	required := map[string]string{
		"AtLeastOneOf": `constraints={@A\Blank}, `,
		"Collection":   `fields={"a"=@A\Blank}, `,
		"Regex":        `pattern="/a/", `,
	}
	table := phptest.Project(nil).Symbols()
	var members strings.Builder
	count := 1
	members.WriteString(`/** @A\Length(min=0, max="0") */ public $both;` + "\n")
	for _, name := range table.Siblings(namespace + "X") {
		s := table.Signature(namespace + name)
		for _, parameter := range s.Parameters {
			// Traverse stands on a class.
			if s.Property(parameter.Name) == nil || name == "Traverse" {
				continue
			}
			for _, value := range looseValues[parameter.Type] {
				count++
				use := fmt.Sprintf(`@A\%s(%s%s=%s)`, name, required[name], parameter.Name, value)
				fmt.Fprintf(&members, "    /** %s */\n    public $%s%d;\n", use, parameter.Name, count)
			}
		}
	}
	p := onDebian(t)
	const header = "<?php\nnamespace App;\nuse Symfony\\Component\\Validator\\Constraints as A;\n"
	p.write("src/Loose.php", header+"class Loose\n{\n"+members.String()+"}\n")
	p.write("src/Unique.php", `<?php
namespace App;
/** @\Symfony\Bridge\Doctrine\Validator\Constraints\UniqueEntity(fields="a", ignoreNull="true") */
class Unique {}`)
	// Left are Choice's four values for strict, two of max="0" without a minimum, and the UniqueEntity.
	const left = 6
	converted := fmt.Sprintf("src/Loose.php: Symfony Validator (%d)", count-left)
	p.run(1, "migrate --write --verify", "Verified", converted, fmt.Sprintf("; %d left.", left+1))
	if count < 90 {
		t.Errorf("only %d values were tried", count)
	}
}
