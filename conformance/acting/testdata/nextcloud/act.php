<?php

declare(strict_types=1);

// Sends requests of several kinds to each action of the sample, through Nextcloud's reflector and its middlewares.

use OC\AppFramework\Middleware;
use OC\AppFramework\Utility\ControllerMethodReflector;
use OCP\AppFramework\Controller;
use OCP\AppFramework\Http\Response;
use OCP\AppFramework\Utility\IControllerMethodReflector;

require __DIR__.'/../project.php';
require __DIR__.'/../stubs.php';
require __DIR__.'/visit.php';

const MIDDLEWARES = [
    Middleware\SessionMiddleware::class,
    Middleware\Security\SameSiteCookieMiddleware::class,
    Middleware\Security\CORSMiddleware::class,
    Middleware\Security\SecurityMiddleware::class,
    Middleware\Security\PasswordConfirmationMiddleware::class,
    OC\Core\Middleware\TwoFactorMiddleware::class,
    Middleware\Security\BruteForceMiddleware::class,
    Middleware\Security\RateLimitingMiddleware::class,
];

/** Makes the middlewares for one action, with the visit's stand-ins for all else that they take. */
final class Stack
{
    private ControllerMethodReflector $reflector;

    public function __construct(private Visit $visit, private Controller $controller, private string $action)
    {
        $this->reflector = $this->make(ControllerMethodReflector::class);
        $this->reflector->reflect($controller, $action);
    }

    /**
     * Each middleware is asked, also after one has refused.
     *
     * @param list<class-string> $classes
     */
    public function run(array $classes): void
    {
        foreach ($classes as $class) {
            $middleware = $this->make($class);
            try {
                $middleware->beforeController($this->controller, $this->action);
                $response = $this->controller->{$this->action}() ?? new Response();
                $middleware->afterController($this->controller, $this->action, $response);
            } catch (Exception $refusal) {
                $this->visit->events[] = str_replace('Exception', '', (new ReflectionObject($refusal))->getShortName());
            }
        }
    }

    /** @param class-string $class */
    private function make(string $class): object
    {
        $parameters = (new ReflectionClass($class))->getConstructor()?->getParameters() ?? [];

        return new $class(...array_map($this->argumentFor(...), $parameters));
    }

    private function argumentFor(ReflectionParameter $parameter): mixed
    {
        $type = $parameter->getType()->getName();

        return match ($type) {
            IControllerMethodReflector::class, ControllerMethodReflector::class => $this->reflector,
            Middleware\MiddlewareUtils::class => $this->make($type),
            'string' => 'crates',
            'bool' => $this->visit->is(['isLoggedIn' => 'user', 'isAdminUser' => 'admin', 'isSubAdmin' => 'subadmin'][$parameter->name]),
            default => $this->visit->standIn($type),
        };
    }
}

$project = new Project();
$visit = new Visit();
$own = array_filter($project->classes, static fn (string $class): bool => is_subclass_of($class, OCP\AppFramework\Middleware::class));
$aspects = [];
foreach ($project->classes as $class) {
    $reflection = new ReflectionClass($class);
    if (!$reflection->isSubclassOf(Controller::class) || $reflection->isAbstract()) {
        continue;
    }
    $controller = new $class('crates', $visit->standIn(OCP\IRequest::class));
    foreach (array_diff(get_class_methods($class), get_class_methods(Controller::class)) as $action) {
        $stack = new Stack($visit, $controller, $action);
        foreach (Visit::KINDS as $kind => $traits) {
            $visit->begin($traits);
            $stack->run([...MIDDLEWARES, ...$own]);
            $aspects["{$reflection->getShortName()}::$action"][$kind] = implode(', ', $visit->events);
        }
    }
}
answer($aspects);
