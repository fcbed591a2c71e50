package convert_test

import (
	"testing"

	"github.com/annolint/annolint/config"
)

func drupal(s setup) setup  { return s.with("drupal/core", config.Version{11, 1}) }
func gedmo(s setup) setup   { return s.with("gedmo/doctrine-extensions", config.Version{3, 11}) }
func openAPI(s setup) setup { return s.with("zircote/swagger-php", config.Version{4, 8}) }

func toSymfony(on string) setup {
	return forth(on).only("sensio-to-symfony").with("symfony/symfony", config.Version{6, 4})
}

func TestAValuePicksTheVariant(t *testing.T) {
	const start = `@Core\Block\Annotation\Block(id="b", context_definitions={@Core\Annotation\ContextDefinition`
	drupal(forth(onClass)).check(t, start+`("entity:node")})`,
		`Core\Block\Attribute\Block(id: 'b', context_definitions: `+
			`[Core\Plugin\Context\EntityContextDefinition('entity:node')])`)
	drupal(forth(onClass)).check(t, start+`("string")})`,
		`Core\Block\Attribute\Block(id: 'b', context_definitions: `+
			`[Core\Plugin\Context\ContextDefinition('string')])`)
	drupal(forth(onClass)).check(t, start+`(1)})`,
		`refused: @Core\Annotation\ContextDefinition: "value" picks the class, and must be a plain string`)
	drupal(back(onClass)).check(t,
		`#[Core\Block\Attribute\Block(id: 'b', context_definitions: [
			new Core\Plugin\Context\EntityContextDefinition('entity:node')])]`,
		`Core\Block\Annotation\Block(id: 'b', context_definitions: `+
			`[Core\Annotation\ContextDefinition('entity:node')])`)
}

func TestValuesAreOmittedOrRefusedAsTheProfileSays(t *testing.T) {
	s := toSymfony(onMethod)
	s.check(t, `@Sensio\Template("a.twig", vars={})`, `Bridge\Twig\Attribute\Template('a.twig')`)
	s.check(t, `@Sensio\Template("a.twig", vars={"id"})`, `Bridge\Twig\Attribute\Template('a.twig', vars: ['id'])`)
	s.check(t, `@Sensio\ParamConverter("post", class="App:Post")`,
		`refused: @Sensio\ParamConverter: the attribute would not mean the same with this "class"`)
}

func TestKeysAreLiftedOutOfANestedAnnotationAndLoweredAgain(t *testing.T) {
	const start = `@ORM\AssociationOverrides({@ORM\AssociationOverride(name="a", joinTable=@ORM\JoinTable(name="t"`
	forth(onClass).check(t,
		start+`, joinColumns={@ORM\JoinColumn(name="x")}, inverseJoinColumns={@ORM\JoinColumn(name="y")}))})`,
		`ORM\AssociationOverrides([ORM\AssociationOverride(name: 'a', joinTable: ORM\JoinTable(name: 't'), `+
			`joinColumns: [ORM\JoinColumn(name: 'x')], inverseJoinColumns: [ORM\JoinColumn(name: 'y')])])`)
	forth(onClass).check(t, start+`))})`,
		`refused: @ORM\AssociationOverride converts only if it has "joinColumns" inside its `+
			`"joinTable", and not beside it`)
	back(onClass).check(t,
		`#[ORM\AssociationOverrides([new ORM\AssociationOverride(name: 'a', joinTable: new ORM\JoinTable(name: 't'),
			joinColumns: [new ORM\JoinColumn(name: 'x')], inverseJoinColumns: [new ORM\JoinColumn(name: 'y')])])]`,
		`ORM\AssociationOverrides([ORM\AssociationOverride(name: 'a', joinTable: ORM\JoinTable(name: 't', `+
			`joinColumns: [ORM\JoinColumn(name: 'x')], inverseJoinColumns: [ORM\JoinColumn(name: 'y')]))])`)
}

func TestPairsBecomeAMapAndPairsAgain(t *testing.T) {
	const slug = `@Gedmo\Slug(fields={"a"}, handlers={@Gedmo\SlugHandler(class="H", options=`
	gedmo(forth(onProperty)).check(t, slug+`{@Gedmo\SlugHandlerOption(name="k", value="v")})})`,
		`Gedmo\Slug(fields: ['a'])`, `Gedmo\SlugHandler(class: 'H', options: ['k' => 'v'])`)
	gedmo(forth(onProperty)).check(t, slug+`{"k"})})`,
		`refused: @Gedmo\SlugHandler: "options" must hold only SlugHandlerOption with a "name"`)
	const attribute = `#[Gedmo\Slug(fields: ['a']), Gedmo\SlugHandler(class: 'H', options: `
	gedmo(back(onProperty)).check(t, attribute+`['k' => 'v'])]`,
		`Gedmo\Slug(fields: ['a'], handlers: [Gedmo\SlugHandler(class: 'H', `+
			`options: [Gedmo\SlugHandlerOption(name: 'k', value: 'v')])])`)
	gedmo(back(onProperty)).check(t, attribute+`['v'])]`,
		`refused: #[Gedmo\SlugHandler]: each of "options" needs a key`)
}

func TestKeysMoveIntoAndOutOfArrays(t *testing.T) {
	drupal(forth(onClass)).check(t,
		`@Core\Block\Annotation\Block(id="b", admin_label=@Core\Annotation\Translation("Hi", context="c"))`,
		`Core\Block\Attribute\Block(id: 'b', admin_label: Core\StringTranslation\TranslatableMarkup('Hi', `+
			"options: ['context' => 'c']))")
	drupal(back(onClass)).check(t,
		`#[Core\Block\Attribute\Block(id: 'b',
			admin_label: new Core\StringTranslation\TranslatableMarkup('Hi', options: ['context' => 'c']))]`,
		`Core\Block\Annotation\Block(id: 'b', admin_label: Core\Annotation\Translation('Hi', context: 'c'))`)
	toSymfony(onMethod).check(t, `@Sensio\Template("a.twig", isStreamable=true)`,
		`Bridge\Twig\Attribute\Template('a.twig', stream: true)`)
}

func TestKeysWithoutAParameterAreGatheredAndSpreadAgain(t *testing.T) {
	drupal(forth(onClass)).check(t, `@Core\Entity\Annotation\EntityType(id="e", x=1, y=2)`,
		`Core\Entity\Attribute\EntityType(id: 'e', additional: ['x' => 1, 'y' => 2])`)
	drupal(back(onClass)).check(t, `#[Core\Entity\Attribute\EntityType(id: 'e', additional: ['x' => 1, 'y' => 2])]`,
		`Core\Entity\Annotation\EntityType(id: 'e', x: 1, y: 2)`)
}

func TestAnAnnotationWithoutAnAttributeClassBecomesAnArray(t *testing.T) {
	drupal(forth(onClass)).check(t,
		`@Core\Entity\Annotation\EntityType(id="e",
			label_count=@Core\Annotation\PluralTranslation(singular="a", plural="b"))`,
		`Core\Entity\Attribute\EntityType(id: 'e', label_count: ['singular' => 'a', 'plural' => 'b'])`)
}

func TestChildrenAreFlattenedToSiblings(t *testing.T) {
	forth(onClass).check(t, `@ORM\Table(name="t", indexes={@ORM\Index(columns={"a"}), @ORM\Index(columns={"b"})})`,
		`ORM\Table(name: 't')`, `ORM\Index(columns: ['a'])`, `ORM\Index(columns: ['b'])`)
	forth(onClass).check(t, `@ORM\Table(indexes={@ORM\Index(columns={"a"})})`, `ORM\Index(columns: ['a'])`)
	forth(onClass).check(t, `@ORM\Table(indexes={@ORM\UniqueConstraint(columns={"a"})})`,
		`refused: @ORM\Table: "indexes" must hold only Index`)
	forth(onProperty).check(t,
		`@ORM\ManyToMany(targetEntity="B") @ORM\JoinTable(name="t",
			inverseJoinColumns={@ORM\JoinColumn(name="y")}, joinColumns={@ORM\JoinColumn(name="x")})`,
		`ORM\ManyToMany(targetEntity: 'B')`, `ORM\JoinTable(name: 't')`,
		`ORM\JoinColumn(name: 'x')`, `ORM\InverseJoinColumn(name: 'y')`)
	forth(onProperty).check(t, `@ORM\ManyToOne @ORM\JoinColumns({@ORM\JoinColumn(name="x")})`,
		`ORM\ManyToOne()`, `ORM\JoinColumn(name: 'x')`)
}

func TestSiblingsAreNestedUnderTheParentThatIsRead(t *testing.T) {
	back(onClass).check(t, `#[ORM\Index(columns: ['a']), ORM\Table(name: 't')]`,
		`ORM\Table(name: 't', indexes: [ORM\Index(columns: ['a'])])`)
	back(onClass).check(t, `#[ORM\Index(columns: ['a'])]`, `ORM\Table(indexes: [ORM\Index(columns: ['a'])])`)
	s := back(onProperty)
	s.check(t, `#[ORM\ManyToMany(targetEntity: 'B'), ORM\InverseJoinColumn(name: 'y'), ORM\JoinColumn(name: 'x')]`,
		`ORM\ManyToMany(targetEntity: 'B')`,
		`ORM\JoinTable(joinColumns: [ORM\JoinColumn(name: 'x')], inverseJoinColumns: [ORM\JoinColumn(name: 'y')])`)
	s.check(t, `#[ORM\ManyToOne, ORM\JoinColumn(name: 'x')]`, `ORM\ManyToOne()`, `ORM\JoinColumn(name: 'x')`)
	s.check(t, `#[ORM\ManyToOne, ORM\JoinColumn(name: 'x'), ORM\JoinColumn(name: 'y')]`,
		`ORM\ManyToOne()`, `ORM\JoinColumns([ORM\JoinColumn(name: 'x'), ORM\JoinColumn(name: 'y')])`)
}

func TestAFoldedKeyGoesIntoEachSibling(t *testing.T) {
	s := forth(onMethod)
	s.check(t, `@Routing\Route("/a") @Sensio\Method("GET") @Routing\Route("/b")`,
		`Routing\Route('/a', methods: ['GET'])`, `Routing\Route('/b', methods: ['GET'])`)
	s.check(t, `@Sensio\Method("GET")`, `refused: @Sensio\Method has no attribute form, and no Route beside it to join`)
	s.check(t, `@Routing\Route("/a", methods={"PUT"}) @Sensio\Method("GET")`,
		`refused: @Sensio\Method replaces the "methods" given elsewhere, which an attribute would add to`)
	forth(`/** @Routing\Route(methods={"PUT"}) */ `+onMethod).check(t, `@Routing\Route("/a") @Sensio\Method("GET")`,
		`refused: @Sensio\Method replaces the "methods" given elsewhere, which an attribute would add to`)
}

func TestListsAndConditionsAreMerged(t *testing.T) {
	forth(onProperty).check(t, `@Serializer\Groups({"a", "b"}) @Serializer\Groups({"b", "c"})`,
		`Serializer\Groups(['a', 'b', 'c'])`)
	forth(onProperty).check(t, `/** @Serializer\Groups({"b"}) */ #[Serializer\Groups(['a'])]`,
		`Serializer\Groups(['a', 'b'])`, `replaces #[Serializer\Groups]`)
	forth(onMethod).check(t, `@Sensio\Security("a or b") @Sensio\Security("c")`, `Sensio\Security('(a or b) and (c)')`)
	forth(onMethod).check(t, `@Sensio\Security("a", statusCode=404) @Sensio\Security("c")`,
		`refused: @Sensio\Security is used more than once here, which its attribute does not allow`)
}

func TestAnAttributeMovesOntoTheParameterThatItNames(t *testing.T) {
	s := toSymfony(onMethod)
	s.check(t, `@Sensio\ParamConverter("post", options={"id"="slug"})`,
		"on $post", `Bridge\Doctrine\Attribute\MapEntity(id: 'slug')`)
	s.check(t, `@Sensio\ParamConverter("other")`,
		`refused: @Sensio\ParamConverter names no parameter of this declaration`)
	s.check(t, `@Sensio\ParamConverter("id")`,
		`refused: @Sensio\ParamConverter: the type of $id is not known to be an Entity`)
	s.check(t, `@Sensio\ParamConverter("post") @Sensio\Entity("post", expr="e")`,
		`refused: @Sensio\Entity: $post is mapped twice`)
}

func TestMetadataThatMustStandAloneIsRefusedOnClassAndMethod(t *testing.T) {
	toSymfony(`/** @Sensio\Cache(public=true) */ `+onMethod).check(t, `@Sensio\Cache(maxage=1)`,
		`refused: @Sensio\Cache stands on both the class and a method, which the new attribute combines differently`)
}

func TestUnnamedChildrenGoUnderTheirKeysAndBack(t *testing.T) {
	s := openAPI(forth(onMethod))
	s.check(t, `@OA\Get(path="/", @OA\Response(response=200), @OA\Parameter(ref="p"), @OA\Response(response=404))`,
		`OAT\Get(path: '/', responses: [OAT\Response(response: 200), OAT\Response(response: 404)], `+
			`parameters: [OAT\Parameter(ref: 'p')])`)
	s.check(t, `@OA\Get(path="/", @OA\License(name="l"))`,
		`OAT\Get(path: '/')`,
		`dropped: dropped @OA\License(name="l"), which has no effect inside @OA\Get`)
	s.check(t, `@OA\Get("text")`, `refused: @OA\Get takes only annotations as unnamed values`)
	s.check(t, `@OA\Get(@OA\RequestBody(request="a"), @OA\RequestBody(request="b"))`,
		`refused: @OA\Get has room for one "requestBody", and this is the second`)
	s.check(t, `@OA\Get(path="/") @OA\Response(response=200)`,
		`refused: @OA\Response is part of @OA\Get beside it as an attribute, and not as an annotation`)
	openAPI(back(onMethod)).check(t, `#[OAT\Get(responses: [new OAT\Response(response: 200)], path: '/')]`,
		`OA\Get(path: '/', OA\Response(response: 200))`)
}

func TestShapesAreUndoneInReverseOrder(t *testing.T) {
	const on = onClass + `
		/** @Annotation @NamedArgumentConstructor */ #[\Attribute]
		class Log { function __construct($pairs = [], $map = []) {} }
		/** @Annotation */ class Pair { public $k; public $v; }`
	const profile = `
		name = "app"
		title = "App"
		namespace = "App"
		packages = { "app/app" = ["App"] }
		[[class]]
		name = "Log"
		pairs = { key = "pairs", child = "Pair", name = "k", value = "v" }
		move = { pairs = "map" }`
	there, home := forth(on), back(on)
	there.profile, home.profile = profile, profile
	there.check(t, `@Log(pairs={@Pair(k="a", v=1)})`, `App\Log(map: ['a' => 1])`)
	home.check(t, `#[Log(map: ['a' => 1])]`, `App\Log(pairs: [App\Pair(k: 'a', v: 1)])`)
}
