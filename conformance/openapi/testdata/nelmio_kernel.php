<?php

declare(strict_types=1);

use Nelmio\ApiDocBundle\NelmioApiDocBundle;
use Symfony\Bundle\FrameworkBundle\FrameworkBundle;
use Symfony\Component\Config\Loader\LoaderInterface;
use Symfony\Component\DependencyInjection\Compiler\CompilerPassInterface;
use Symfony\Component\DependencyInjection\ContainerBuilder;
use Symfony\Component\DependencyInjection\Definition;
use Symfony\Component\HttpKernel\Kernel;
use Symfony\Component\Routing\RouteCollection;

require_once 'phpDocumentor/Reflection/DocBlock/autoload.php';

/** An application whose routes can be exchanged, so that one container describes many controllers. */
final class NelmioKernel extends Kernel implements CompilerPassInterface
{
    public static RouteCollection $routes;

    public function __construct(private string $scratch)
    {
        parent::__construct('test', false);
    }

    public static function routes(): RouteCollection
    {
        return self::$routes;
    }

    public function registerBundles(): iterable
    {
        return [new FrameworkBundle(), new NelmioApiDocBundle()];
    }

    public function registerContainerConfiguration(LoaderInterface $loader): void
    {
        $loader->load(static function (ContainerBuilder $container): void {
            $container->loadFromExtension('framework', [
                'secret' => 'none',
                'annotations' => ['cache' => 'none'],
                'property_info' => ['enabled' => true],
                'serializer' => ['enable_annotations' => true],
                'router' => ['resource' => 'unused', 'utf8' => true],
            ]);
            $container->loadFromExtension('nelmio_api_doc', [
                'documentation' => ['info' => ['title' => 'Parts', 'version' => '1']],
            ]);
            $container->register('logger', Psr\Log\NullLogger::class);
        });
    }

    public function process(ContainerBuilder $container): void
    {
        $routes = (new Definition(RouteCollection::class))->setFactory([self::class, 'routes']);
        $container->setDefinition('nelmio_api_doc.routes.default', $routes);
        foreach ($container->getDefinitions() as $id => $definition) {
            if (preg_match('/^nelmio_api_doc\.(routes|generator|describers|open_api)\./', $id)) {
                $definition->setShared(false);
            }
        }
        $container->getDefinition('nelmio_api_doc.generator.default')->setPublic(true);
        $container->getDefinition('nelmio_api_doc.controller_reflector')->setPublic(true);
    }

    public function getProjectDir(): string
    {
        return $this->scratch;
    }
}
