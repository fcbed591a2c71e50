package matrix

import (
	"testing"

	"github.com/annolint/annolint/internal/phptest"
)

// library is one row of the matrix.
type library struct {
	pkg string
	// source is the package whose releases hold it, if that is another.
	source   string
	versions string
	// namespace is imported as L in each sample.
	namespace string
	// needs maps further packages to the versions that it runs with.
	needs map[string]string
	// values holds further values to try, in Doctrine's syntax.
	values []string
	// valuesOf holds those that make sense in one class only, by its short name.
	valuesOf map[string][]string
	// beside holds, by short name, what must stand beside a class for the library to read it.
	beside map[string]string
	// mapper is "orm" or "odm" where the finished mapping is compared too.
	mapper string
}

const (
	symfony = "symfony/symfony"
	sensio  = "sensio/framework-extra-bundle"
)

var joinColumns = []string{
	`@L\JoinColumn(name="a")`,
	`{@L\JoinColumn(name="a"), @L\JoinColumn(name="b", nullable=false)}`,
}

var (
	validator = library{
		pkg: "symfony/validator", source: symfony, versions: ">=5.2", namespace: `Symfony\Component\Validator\Constraints`,
		values: []string{`@L\NotNull()`, `{@L\NotNull(), @L\IsTrue()}`, `{"a"=@L\NotNull()}`, `{"a"={@L\NotNull()}}`},
	}
	routing = library{
		pkg: "symfony/routing", source: symfony, versions: ">=5.2", namespace: `Symfony\Component\Routing\Annotation`,
	}
	serializer = library{
		pkg: "symfony/serializer", source: symfony, versions: ">=5.2", namespace: `Symfony\Component\Serializer\Annotation`,
	}
	orm = library{
		pkg: "doctrine/orm", versions: ">=2.9", namespace: `Doctrine\ORM\Mapping`, mapper: "orm",
		values: []string{`"ALL"`, `"LAZY"`, `{"persist"}`, `{"a"="ASC"}`, `"Cases\Other"`, `{"other"="Cases\Other"}`},
		valuesOf: map[string][]string{
			"JoinColumns":        joinColumns,
			"JoinTable":          joinColumns,
			"Table":              {`{@L\Index(name="i", columns={"a"})}`, `{@L\UniqueConstraint(name="u", columns={"a"})}`},
			"AttributeOverrides": {`{@L\AttributeOverride(name="id", column=@L\Column(name="a", type="integer"))}`},
			"AssociationOverrides": {
				`{@L\AssociationOverride(name="others", joinTable=@L\JoinTable(name="t"))}`,
				`{@L\AssociationOverride(name="others", joinTable=@L\JoinTable(name="t", ` +
					`joinColumns={@L\JoinColumn(name="a")}, inverseJoinColumns={@L\JoinColumn(name="b")}))}`,
				`{@L\AssociationOverride(name="others", joinTable=@L\JoinTable(name="t"), ` +
					`joinColumns={@L\JoinColumn(name="a")}, inverseJoinColumns={@L\InverseJoinColumn(name="b")})}`,
				`{@L\AssociationOverride(name="other", joinColumns={@L\JoinColumn(name="a")})}`,
			},
		},
		beside: map[string]string{
			"JoinColumn":        `@L\ManyToOne(targetEntity="Cases\Other")`,
			"JoinColumns":       `@L\ManyToOne(targetEntity="Cases\Other")`,
			"JoinTable":         `@L\ManyToMany(targetEntity="Cases\Other")`,
			"InverseJoinColumn": `@L\ManyToMany(targetEntity="Cases\Other")`,
			"OrderBy":           `@L\ManyToMany(targetEntity="Cases\Other")`,
			"Id":                `@L\Column(type="integer")`,
			"Version":           `@L\Column(type="integer")`,
			"GeneratedValue":    `@L\Column(type="integer")`,
			"SequenceGenerator": `@L\Column(type="integer")`,
			"CustomIdGenerator": `@L\Column(type="integer")`,
		},
	}
)

// The libraries that derive a document, a test plan or a plugin definition have tests of their own.
var libraries = []library{
	validator,
	routing,
	serializer,
	orm,
	{
		pkg: "symfony/doctrine-bridge", source: symfony, versions: ">=5.2",
		namespace: `Symfony\Bridge\Doctrine\Validator\Constraints`,
	},
	{
		pkg: "symfony/security-core", source: symfony, versions: ">=5.2",
		namespace: `Symfony\Component\Security\Core\Validator\Constraints`,
	},
	{
		pkg: "doctrine/mongodb-odm", versions: ">=2.3", namespace: `Doctrine\ODM\MongoDB\Mapping\Annotations`, mapper: "odm",
		values: []string{`"Cases\Other"`, `@L\Index(keys={"a"="asc"})`, `{@L\Index(keys={"a"="asc"}), @L\UniqueIndex()}`},
	},
	{
		pkg: "gedmo/doctrine-extensions", versions: ">=3.5", namespace: `Gedmo\Mapping\Annotation`,
		valuesOf: map[string][]string{
			"Slug": {`{@L\SlugHandler(class="H", options={@L\SlugHandlerOption(name="a", value="b")})}`},
		},
		beside: map[string]string{"SlugHandler": `@L\Slug(fields={"a"})`},
	},
	{
		pkg: "jms/serializer", versions: ">=3.14", namespace: `JMS\Serializer\Annotation`,
		values: []string{`"ALL"`, `"a,b"`, `{@L\SerializedName("a")}`},
	},
	{
		pkg: "willdurand/hateoas", versions: ">=3.12", namespace: `Hateoas\Configuration\Annotation`,
		needs:  map[string]string{"jms/serializer": "*"},
		values: []string{`@L\Route("a")`, `@L\Embedded("a")`, `@L\Exclusion(groups={"a"})`},
	},
	{
		pkg: "friendsofsymfony/rest-bundle", versions: ">=3.2", namespace: `FOS\RestBundle\Controller\Annotations`,
		needs: map[string]string{sensio: "*", symfony: "5.4.*"},
	},
	{
		pkg: sensio, versions: ">=6.1", namespace: `Sensio\Bundle\FrameworkExtraBundle\Configuration`,
		needs: map[string]string{symfony: "5.4.*"},
	},
	{pkg: "vich/uploader-bundle", versions: ">=1.19", namespace: `Vich\UploaderBundle\Mapping\Annotation`},
	{pkg: "typo3/cms-extbase", versions: ">=12 <14", namespace: `TYPO3\CMS\Extbase\Annotation`},
	{pkg: "laminas/laminas-form", versions: ">=3.0", namespace: `Laminas\Form\Annotation`},
	{pkg: "thecodingmachine/graphqlite", versions: ">=4.1 <8", namespace: `TheCodingMachine\GraphQLite\Annotations`},
	{
		pkg: "cycle/annotated", versions: ">=3.0", namespace: `Cycle\Annotated\Annotation`,
		needs: map[string]string{"spiral/attributes": "3.*"},
	},
	{pkg: "neos/flow", versions: ">=7.2", namespace: `Neos\Flow\Annotations`},
	{pkg: "hyperf/http-server", source: "hyperf/hyperf", versions: "2.2.*", namespace: `Hyperf\HttpServer\Annotation`},
}

// Version 1.14 has all that libraries of any age ask of Doctrine's reader.
func readerRelease(t *testing.T) phptest.Release {
	return phptest.Newest(t, "doctrine/annotations", "1.14.*")
}
