package matrix

import "github.com/annolint/annolint/php"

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
	// readers holds, by spelling, the class that a project must use for the library to read that spelling.
	readers map[php.Spelling]string
	// mapper is "orm" or "odm" where the finished mapping is compared too.
	mapper string

	// debian names the library's directory on the include path, where Debian has a package that CI runs.
	debian string
	// recorded holds the minor versions whose answers CI replays.
	recorded []string
	// oneIn thins out the samples of a recording, if they would make it too large.
	oneIn int
}

const (
	symfony = "symfony/symfony"
	sensio  = "sensio/framework-extra-bundle"
)

var joinColumns = []string{
	`@L\JoinColumn(name="a")`,
	`{@L\JoinColumn(name="a"), @L\JoinColumn(name="b", nullable=false)}`,
}

// persistence is what the first drivers for attributes need.
var persistence = map[string]string{"doctrine/persistence": "2.5.*"}

var constraints = []string{`@L\NotNull()`, `{@L\NotNull(), @L\IsTrue()}`, `{"a"=@L\NotNull()}`, `{"a"={@L\NotNull()}}`}

var (
	validator = library{
		pkg: "symfony/validator", source: symfony, versions: ">=5.2",
		namespace: `Symfony\Component\Validator\Constraints`,
		// NotBlank stands for the classes that hold no constraints, except as a payload.
		valuesOf: map[string][]string{
			"All": constraints, "AtLeastOneOf": constraints, "Collection": constraints, "NotBlank": constraints,
			"Optional": constraints, "Required": constraints, "Sequentially": constraints, "When": constraints,
		},
		debian: "Symfony/Component/Validator", recorded: []string{"6.4"}, oneIn: 12,
	}
	routing = library{
		pkg: "symfony/routing", source: symfony, versions: ">=5.2", namespace: `Symfony\Component\Routing\Annotation`,
		debian: "Symfony/Component/Routing", recorded: []string{"6.4"},
	}
	serializer = library{
		pkg: "symfony/serializer", source: symfony, versions: ">=5.2",
		namespace: `Symfony\Component\Serializer\Annotation`,
		debian:    "Symfony/Component/Serializer", recorded: []string{"6.4"},
	}
	orm = library{
		pkg: "doctrine/orm", versions: ">=2.9", namespace: `Doctrine\ORM\Mapping`, mapper: "orm", needs: persistence,
		debian: "Doctrine/ORM", recorded: []string{"2.20"}, oneIn: 8,
		values: []string{`"ALL"`, `"LAZY"`, `{"persist"}`, `{"a"="ASC"}`, `"Cases\Other"`, `{"other"="Cases\Other"}`},
		valuesOf: map[string][]string{
			"JoinColumns": joinColumns,
			"JoinTable":   joinColumns,
			"Table": {
				`{@L\Index(name="i", columns={"a"})}`, `{@L\UniqueConstraint(name="u", columns={"a"})}`,
			},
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
		debian:    "Symfony/Bridge/Doctrine", recorded: []string{"6.4"},
	},
	{
		pkg: "symfony/security-core", source: symfony, versions: ">=5.2",
		namespace: `Symfony\Component\Security\Core\Validator\Constraints`,
		debian:    "Symfony/Component/Security/Core", recorded: []string{"6.4"},
	},
	{
		pkg: "doctrine/mongodb-odm", versions: ">=2.3",
		namespace: `Doctrine\ODM\MongoDB\Mapping\Annotations`, mapper: "odm",
		needs:    persistence,
		recorded: []string{"2.3", "2.9"}, oneIn: 8,
		values: []string{
			`"Cases\Other"`, `@L\Index(keys={"a"="asc"})`, `{@L\Index(keys={"a"="asc"}), @L\UniqueIndex()}`,
		},
	},
	{
		pkg: "gedmo/doctrine-extensions", versions: ">=3.5", namespace: `Gedmo\Mapping\Annotation`,
		recorded: []string{"3.5", "3.22"}, oneIn: 4,
		valuesOf: map[string][]string{
			"Slug": {`{@L\SlugHandler(class="H", options={@L\SlugHandlerOption(name="a", value="b")})}`},
		},
		beside: map[string]string{"SlugHandler": `@L\Slug(fields={"a"})`},
	},
	{
		pkg: "jms/serializer", versions: ">=3.14", namespace: `JMS\Serializer\Annotation`,
		recorded: []string{"3.14", "3.32"}, oneIn: 4,
		values: []string{`"ALL"`, `"a,b"`, `{@L\SerializedName("a")}`},
	},
	{
		pkg: "willdurand/hateoas", versions: ">=3.12", namespace: `Hateoas\Configuration\Annotation`,
		recorded: []string{"3.12"},
		needs:    map[string]string{"jms/serializer": "3.32.*"},
		values:   []string{`@L\Route("a")`, `@L\Embedded("a")`, `@L\Exclusion(groups={"a"})`},
	},
	{
		pkg: "friendsofsymfony/rest-bundle", versions: ">=3.2", namespace: `FOS\RestBundle\Controller\Annotations`,
		recorded: []string{"3.2", "3.6"}, oneIn: 12,
		needs: map[string]string{sensio: "6.2.*", symfony: "5.4.*"},
	},
	{
		pkg: sensio, versions: ">=6.1", namespace: `Sensio\Bundle\FrameworkExtraBundle\Configuration`,
		recorded: []string{"6.1", "6.2"}, oneIn: 2,
		needs: map[string]string{symfony: "5.4.*"},
	},
	{
		pkg: "vich/uploader-bundle", versions: ">=1.19", namespace: `Vich\UploaderBundle\Mapping\Annotation`,
		recorded: []string{"1.19", "2.8"},
	},
	{
		pkg: "typo3/cms-extbase", versions: ">=12 <14", namespace: `TYPO3\CMS\Extbase\Annotation`,
		recorded: []string{"12.4", "13.4"},
	},
	{
		pkg: "laminas/laminas-form", versions: ">=3.0", namespace: `Laminas\Form\Annotation`,
		readers:  map[php.Spelling]string{php.Docblock: "AnnotationBuilder", php.Attribute: "AttributeBuilder"},
		recorded: []string{"3.0", "3.21"}, oneIn: 2,
	},
	{
		pkg: "thecodingmachine/graphqlite", versions: ">=4.1 <8", namespace: `TheCodingMachine\GraphQLite\Annotations`,
		recorded: []string{"4.1", "7.0"}, oneIn: 4,
	},
	{
		pkg: "cycle/annotated", versions: ">=3.0", namespace: `Cycle\Annotated\Annotation`,
		recorded: []string{"3.0", "4.1"},
		needs:    map[string]string{"spiral/attributes": "3.1.*"},
	},
	{
		pkg: "neos/flow", versions: ">=7.2", namespace: `Neos\Flow\Annotations`,
		recorded: []string{"7.2", "8.3"}, oneIn: 2,
	},
	{
		pkg: "hyperf/http-server", source: "hyperf/hyperf", versions: "2.2.*",
		namespace: `Hyperf\HttpServer\Annotation`,
		recorded:  []string{"2.2"},
	},
}
