<?php

declare(strict_types=1);

namespace Annolint\Verify;

use Symfony\Component\HttpFoundation\Request;
use Symfony\Component\HttpKernel\Event\ControllerEvent;
use Symfony\Component\HttpKernel\HttpKernelInterface;
use Symfony\Component\Routing\RouteCollection;

/**
 * The checks before each controller. Those of Sensio and of Symfony are written alike: as conditions
 * that must all hold. A check counts only while the listener that enforces it is there.
 */
final class AccessChecks
{
    private const SECTION = 'access checks';
    private const UNROUTED = 'access checks without a route';
    private const IS_GRANTED = 'Symfony\Component\Security\Http\Attribute\IsGranted';

    private Application $app;
    /** @var array<string, string> what a failure leads to, by condition */
    private array $conditions = [];
    private bool $hasExpression = false;

    private function __construct(Application $app)
    {
        $this->app = $app;
    }

    public static function record(Application $app, Project $project, RouteCollection $routes, Snapshot $snapshot): void
    {
        $snapshot->cover(self::SECTION);
        $routed = [];
        foreach ($routes->all() as $route) {
            $controller = $route->getDefault('_controller');
            if (!\is_string($controller) && !\is_array($controller)) {
                continue;
            }
            [$id, $method] = (\is_string($controller) ? explode('::', $controller) : $controller) + [1 => '__invoke'];
            $class = \is_string($id) ? $app->classes[$id] ?? $id : \get_class($id);
            if ($project->loads($class) && method_exists($class, $method)) {
                $routed["$class::$method"] = true;
                $snapshot->add(self::SECTION, "$class::$method()", (new self($app))->before($class, $method));
            }
        }
        foreach (self::actionsOfServices($app, $project) as [$class, $method]) {
            if (!isset($routed["$class::$method"])) {
                $snapshot->add(self::UNROUTED, "$class::$method()", (new self($app))->before($class, $method));
            }
        }
    }

    /**
     * A template or another action may call these, and the checks hold then too.
     *
     * @return iterable<array{class-string, string}>
     */
    private static function actionsOfServices(Application $app, Project $project): iterable
    {
        foreach ($app->controllers as $id) {
            $class = $app->classes[$id];
            if (!$project->loads($class) || !$project->owns($class)) {
                continue;
            }
            foreach ((new \ReflectionClass($class))->getMethods(\ReflectionMethod::IS_PUBLIC) as $method) {
                $isCalledOtherwise = $method->isConstructor() || \in_array($method->name, $app->calls[$id], true);
                if (!$isCalledOtherwise && !$method->isStatic() && $project->owns($method->class)) {
                    yield [$class, $method->name];
                }
            }
        }
    }

    /** @return array<string, string> */
    private function before(string $class, string $method): array
    {
        try {
            $this->addSensios(new \ReflectionClass($class), $method);
            $this->addSymfonys(new \ReflectionClass($class), $method);
        } catch (\Throwable $thrown) {
            return ['throws' => $thrown->getMessage()];
        }
        // Sensio asks for this before any expression, so a migration writes it out.
        if ($this->hasExpression) {
            unset($this->conditions["is_granted('IS_AUTHENTICATED')"]);
        }

        return $this->conditions;
    }

    /** @param \ReflectionClass<object> $class */
    private function addSensios(\ReflectionClass $class, string $method): void
    {
        $listener = $this->app->service('sensio_framework_extra.controller.listener');
        if (null === $listener || $class->isAbstract()) {
            return;
        }
        $request = new Request();
        $controller = [$class->newInstanceWithoutConstructor(), $method];
        $event = new ControllerEvent($this->app->kernel, $controller, $request, HttpKernelInterface::MAIN_REQUEST);
        $listener->onKernelController($event);
        if (isset($this->app->classes['sensio_framework_extra.security.listener'])) {
            foreach ($request->attributes->get('_security', []) as $check) {
                $expression = self::rename($check->getExpression(), ['subject' => 'request', 'object' => 'request']);
                $this->addExpression($expression, $check->getStatusCode(), $check->getMessage());
            }
        }
        if (isset($this->app->classes['framework_extra_bundle.event.is_granted'])) {
            foreach ($request->attributes->get('_is_granted', []) as $check) {
                $condition = self::asking((array) $check->getAttributes(), $check->getSubject());
                $this->add($condition, $check->getStatusCode(), $check->getMessage());
            }
        }
    }

    /** @param \ReflectionClass<object> $class */
    private function addSymfonys(\ReflectionClass $class, string $method): void
    {
        if (!isset($this->app->classes['controller.is_granted_attribute_listener'])) {
            return;
        }
        $flags = \ReflectionAttribute::IS_INSTANCEOF;
        $onClass = $class->getAttributes(self::IS_GRANTED, $flags);
        $onMethod = $class->getMethod($method)->getAttributes(self::IS_GRANTED, $flags);
        foreach (array_merge($onClass, $onMethod) as $attribute) {
            $check = $attribute->newInstance();
            $only = empty($check->methods) ? '' : ' for '.implode(', ', $check->methods);
            if ($check->attribute instanceof \Closure) {
                $this->add("a closure$only", $check->statusCode, $check->message);
            } elseif (\is_string($check->attribute)) {
                $condition = self::asking([$check->attribute], $check->subject);
                $this->add($condition.$only, $check->statusCode, $check->message);
            } else {
                $expression = self::withArguments((string) $check->attribute, $check->subject);
                $this->addExpression($expression.$only, $check->statusCode, $check->message);
            }
        }
    }

    /**
     * @param list<string> $attributes
     * @param mixed        $subject
     */
    private static function asking(array $attributes, $subject): string
    {
        $arguments = ["'".implode("' or '", $attributes)."'"];
        foreach (\is_array($subject) ? $subject : array_filter([$subject]) as $part) {
            $arguments[] = $part instanceof \Closure ? 'a closure' : (string) $part;
        }

        return 'is_granted('.implode(', ', $arguments).')';
    }

    /**
     * Puts the controller's arguments in place of Symfony's "subject".
     *
     * @param mixed $subject
     */
    private static function withArguments(string $expression, $subject): string
    {
        $names = ['role_names' => 'roles'];
        foreach (\is_array($subject) ? $subject : [] as $key => $part) {
            $name = \is_string($key) ? $key : (string) $part;
            $expression = str_replace(["subject[\"$name\"]", "subject['$name']"], (string) $part, $expression);
        }
        if (null !== $subject && !\is_array($subject) && !$subject instanceof \Closure) {
            $names += ['subject' => (string) $subject, 'object' => (string) $subject];
        }

        return self::rename($expression, $names);
    }

    /** @param array<string, string> $names */
    private static function rename(string $expression, array $names): string
    {
        $stringOrVariable = '/"[^"]*"|\'[^\']*\'|(?<![\w.])\w+/';
        $renamed = static fn (array $found): string => $names[$found[0]] ?? $found[0];

        return (string) preg_replace_callback($stringOrVariable, $renamed, $expression);
    }

    /** @param int|string|null $status */
    private function addExpression(string $expression, $status, ?string $message): void
    {
        $this->hasExpression = true;
        $evened = (string) preg_replace(['/"([^"\']*)"/', '/\s+/'], ["'$1'", ' '], $expression);
        foreach (self::clausesOf($evened) as $clause) {
            $this->add($clause, $status, $message);
        }
    }

    /** @return list<string> the parts that "and" joins at the top of an expression */
    private static function clausesOf(string $expression): array
    {
        $expression = trim($expression);
        $group = '(\((?:\'[^\']*\'|[^()\']++|(?-1))*\))';
        if (preg_match("/^$group$/", $expression)) {
            return self::clausesOf(substr($expression, 1, -1));
        }
        $atTop = "(?:'[^']*'|$group)(*SKIP)(*FAIL)|";
        $clauses = (array) preg_split("/$atTop and |$atTop && /", $expression);
        if (1 === \count($clauses) || preg_match("/$atTop or |$atTop\|\||$atTop\?/", $expression)) {
            return [$expression];
        }

        return array_merge(...array_map([self::class, 'clausesOf'], $clauses));
    }

    /** @param int|string|null $status an annotation of Sensio keeps "404" as a string */
    private function add(string $condition, $status, ?string $message): void
    {
        $outcome = null === $status ? 'required' : "required, or $status";
        $isDefault = null === $message || 'Access denied.' === $message;
        $this->conditions[$condition] = $isDefault ? $outcome : "$outcome: $message";
    }
}
