<?php

declare(strict_types=1);

// Boots a real kernel with the real bundles and the given controllers, sends requests to each route,
// and prints the answers by case.

use Doctrine\Bundle\DoctrineBundle\DoctrineBundle;
use Doctrine\ORM\Tools\SchemaTool;
use Psr\Log\NullLogger;
use Sensio\Bundle\FrameworkExtraBundle\SensioFrameworkExtraBundle;
use Shop\Crate;
use Shop\Part;
use Shop\PartVoter;
use Shop\Secret;
use Symfony\Bundle\FrameworkBundle\FrameworkBundle;
use Symfony\Bundle\FrameworkBundle\Kernel\MicroKernelTrait;
use Symfony\Bundle\SecurityBundle\SecurityBundle;
use Symfony\Bundle\TwigBundle\TwigBundle;
use Symfony\Component\DependencyInjection\Loader\Configurator\ContainerConfigurator;
use Symfony\Component\HttpFoundation\Request;
use Symfony\Component\HttpFoundation\Response;
use Symfony\Component\HttpKernel\Exception\HttpExceptionInterface;
use Symfony\Component\HttpKernel\Kernel;
use Symfony\Component\Routing\Loader\Configurator\RoutingConfigurator;
use Symfony\Component\Routing\Route;
use Symfony\Component\Security\Core\User\InMemoryUser;
use Twig\Extension\AbstractExtension;
use Twig\TwigFunction;

// The release of doctrine/event-manager claims this namespace, which it shares with Debian's packages.
spl_autoload_register(static function (string $class): void {
    $path = stream_resolve_include_path(strtr($class, '\\', '/').'.php');
    if (str_starts_with($class, 'Doctrine\\Common\\') && false !== $path) {
        require_once $path;
    }
});
require __DIR__.'/psr.php';
require __DIR__.'/app/Model.php';

final class Describer extends AbstractExtension
{
    public function getFunctions(): array
    {
        return [new TwigFunction('describe', static function (array $context): string {
            unset($context['app']);
            ksort($context);

            return Shop\describe(...$context);
        }, ['needs_context' => true, 'is_safe' => ['html']])];
    }
}

final class ShopKernel extends Kernel
{
    use MicroKernelTrait;

    /** @param list<string> $cases */
    public function __construct(private string $dir, private array $cases, private string $settings, private bool $hasSensio)
    {
        parent::__construct('prod', false);
    }

    public function getProjectDir(): string
    {
        return $this->dir;
    }

    public function registerBundles(): iterable
    {
        yield from [new FrameworkBundle(), new SecurityBundle(), new TwigBundle(), new DoctrineBundle()];
        if ($this->hasSensio) {
            yield new SensioFrameworkExtraBundle();
        }
    }

    /** The texts that each library makes up for an error name its own annotation, and count as equal. */
    public static function error(Throwable $exception): Response
    {
        if (!$exception instanceof HttpExceptionInterface) {
            return new Response('failed', 500);
        }
        $madeUp = ['/^Access Denied by .*/s' => 'Access denied.', '/.* object not found by .*/s' => 'not found'];
        $text = preg_replace(array_keys($madeUp), $madeUp, $exception->getMessage());

        return new Response($text, $exception->getStatusCode());
    }

    private function configureContainer(ContainerConfigurator $container): void
    {
        file_put_contents("$this->dir/settings.yaml", $this->settings);
        $container->import("$this->dir/settings.yaml");
        $container->extension('framework', [
            'secret' => 'test',
            'http_method_override' => false,
            'handle_all_throwables' => true,
            'error_controller' => self::class.'::error',
            'router' => ['utf8' => true],
            'serializer' => true,
            'property_access' => true,
            'form' => false,
            'validation' => false,
        ] + array_fill_keys(
            ['assets', 'translator', 'messenger', 'mailer', 'notifier', 'http_client', 'lock', 'semaphore', 'web_link'],
            false,
        ));
        $container->extension('security', [
            'password_hashers' => [InMemoryUser::class => 'plaintext'],
            'role_hierarchy' => ['ROLE_ADMIN' => ['ROLE_STAFF']],
            'providers' => ['all' => ['memory' => ['users' => [
                'ann' => ['password' => 'pw', 'roles' => ['ROLE_USER']],
                'bob' => ['password' => 'pw', 'roles' => ['ROLE_USER', 'ROLE_ADMIN']],
                'eve' => ['password' => 'pw', 'roles' => ['ROLE_BANNED']],
            ]]]],
            'firewalls' => ['main' => ['stateless' => true, 'http_basic' => []]],
        ]);
        $container->extension('twig', ['default_path' => "$this->dir/templates"]);
        $container->extension('doctrine', [
            'dbal' => ['driver' => 'pdo_sqlite', 'memory' => true],
            'orm' => [
                'auto_generate_proxy_classes' => true,
                'mappings' => ['Shop' => ['type' => 'attribute', 'dir' => __DIR__.'/app', 'prefix' => 'Shop']],
            ],
        ]);
        // Symfony 6.4.0 and 7.0.0 have a normalizer that does not work without one.
        $container->services()->set('translator', Symfony\Component\Translation\IdentityTranslator::class);
        $services = $container->services()->defaults()->autowire()->autoconfigure();
        $services->set('logger', NullLogger::class);
        $services->set(PartVoter::class);
        $services->set(Describer::class, Describer::class);
        foreach ($this->cases as $case) {
            if (class_exists("$case\\Service")) {
                $services->set("$case\\Service");
            }
        }
    }

    private function configureRoutes(RoutingConfigurator $routes): void
    {
        foreach ($this->cases as $case) {
            $routes->import("$case\\PageController", 'attribute')->prefix("/$case")->namePrefix("$case:");
        }
    }
}

function fill(ShopKernel $kernel): void
{
    $manager = $kernel->getContainer()->get('doctrine')->getManager();
    (new SchemaTool($manager))->createSchema($manager->getMetadataFactory()->getAllMetadata());
    // Each crate's code is the other's id, so that taking one for the other shows.
    $first = new Crate(1, '2');
    $second = new Crate(2, '1');
    $rows = [$first, $second, new Secret(1), new Part(1, 'a', true, 'ann', $first), new Part(2, 'a', false, 'bob', $second)];
    foreach ($rows as $row) {
        $manager->persist($row);
    }
    $manager->flush();
}

/** @return list<string> */
function pathsOf(Route $route): array
{
    $paths = [$route->getPath()];
    foreach ($route->compile()->getPathVariables() as $name) {
        $values = 'slug' === $name ? ['/a', '/z'] : ['/1', '/2', '/9'];
        if ($route->hasDefault($name)) {
            $values[] = '';
        }
        $filled = static fn (string $path): array => array_map(
            static fn (string $value): string => str_replace('/{'.$name.'}', $value, $path),
            $values,
        );
        $paths = array_merge(...array_map($filled, $paths));
    }

    return $paths;
}

/** @return array{status: int, body: string, cache: string} */
function answer(ShopKernel $kernel, string $path, string $user, bool $isConditional): array
{
    $server = 'nobody' === $user ? [] : ['PHP_AUTH_USER' => $user, 'PHP_AUTH_PW' => 'pw'];
    if ($isConditional) {
        $server += ['HTTP_IF_NONE_MATCH' => '*', 'HTTP_IF_MODIFIED_SINCE' => 'Wed, 01 Jan 2020 12:00:00 GMT'];
    }
    $response = $kernel->handle(Request::create($path, server: $server));
    ob_start();
    $response->sendContent();
    $body = (string) ob_get_clean();
    $names = array_flip(['cache-control', 'etag', 'last-modified', 'expires', 'vary']);
    $headers = array_intersect_key($response->headers->all(), $names);
    ksort($headers);

    return [
        'status' => $response->getStatusCode(),
        'body' => $body,
        'cache' => json_encode($headers),
    ];
}

date_default_timezone_set('Asia/Tokyo');
$input = json_decode((string) stream_get_contents(STDIN), true);
$dir = $input['dir'];
mkdir("$dir/templates");
file_put_contents("$dir/templates/page.html.twig", 'page {{ describe() }}');
file_put_contents("$dir/templates/other.html.twig", 'other {{ describe() }}');
foreach ($input['sources'] as $case => $source) {
    file_put_contents("$dir/$case.php", $source);
    require "$dir/$case.php";
}
$kernel = new ShopKernel($dir, array_keys($input['sources']), $input['settings'], $input['hasSensio']);
$kernel->boot();
// The bundle's handler would hide a mistake in this script behind an error page.
set_exception_handler(null);
fill($kernel);

$answers = [];
foreach ($kernel->getContainer()->get('router')->getRouteCollection() as $name => $route) {
    $case = strstr($name, ':', true);
    $source = $input['sources'][$case];
    foreach (pathsOf($route) as $path) {
        foreach (['nobody', 'ann', 'bob', 'eve'] as $user) {
            $answers[$case]["$path as $user"] = answer($kernel, $path, $user, false);
            if (preg_match('/etag|lastModified/i', $source)) {
                $answers[$case]["$path as $user, if changed"] = answer($kernel, $path, $user, true);
            }
        }
    }
}
echo json_encode($answers);
