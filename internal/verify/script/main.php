<?php

declare(strict_types=1);

namespace Annolint\Verify;

/** Takes the snapshot, and prints it or the reason for a failure as JSON between two markers. */
final class Main
{
    private string $marker;
    private Snapshot $snapshot;
    private ?Project $project = null;
    /** What is being done, for the message of a failure. */
    private string $step = 'the script cannot start';
    private bool $hasAnswered = false;

    /** @param array<string, string> $options */
    public static function run(string $marker, array $options): void
    {
        ini_set('display_errors', '0');
        ini_set('memory_limit', '-1');
        error_reporting(\E_ALL & ~\E_DEPRECATED & ~\E_USER_DEPRECATED);
        $main = new self();
        $main->marker = $marker;
        $main->snapshot = new Snapshot();
        register_shutdown_function([$main, 'finish']);
        try {
            $main->project = new Project($options);
            $main->record($main->project);
            $main->maskSecrets();
            $main->answer($main->snapshot->export());
        } catch (Failure $failure) {
            $main->fail($failure->getMessage());
        } catch (\Throwable $thrown) {
            $main->fail("$main->step: {$thrown->getMessage()} ({$thrown->getFile()}:{$thrown->getLine()})");
        }
    }

    private function record(Project $project): void
    {
        $this->snapshot->mask($project->scratch, '%scratch%');
        if ('/' !== $project->root) {
            $this->snapshot->mask("$project->root/", '');
            $this->snapshot->mask("'$project->root'", "'.'");
        }
        $this->step = 'the autoloader fails';
        $project->load();
        Tests::record($project, $this->snapshot);
        $this->step = 'the kernel does not boot';
        $app = Application::boot($project);
        $this->recordMappings($project, $app);
        if (null === $app) {
            $reason = 'no Symfony kernel was found; name one as "kernel" under [verify] in annolint.toml';
            $this->snapshot->skip('routes, access checks, validation, serialization and services', $reason);

            return;
        }
        $this->recordRoutes($app);
        $this->recordClasses($project, $app);
    }

    private function recordMappings(Project $project, ?Application $app): void
    {
        $this->step = 'the mappings cannot be loaded';
        $registry = null === $app ? null : $app->service('doctrine');
        $managers = null === $registry ? [] : $registry->getManagers();
        if (isset($project->options['bootstrap'])) {
            $managers = Mappings::fromBootstrap($project->absolute($project->options['bootstrap'])) + $managers;
        }
        if ([] === $managers) {
            $advice = 'name a file that returns one as "bootstrap" under [verify] in annolint.toml';
            $this->snapshot->skip('mappings', "no entity manager was found; $advice");

            return;
        }
        Mappings::record($managers, $this->snapshot);
    }

    private function recordRoutes(Application $app): void
    {
        $this->step = 'the routes cannot be loaded';
        $routes = Routes::load($app);
        if (null === $routes) {
            $this->snapshot->skip('routes and access checks', 'the application has no router');

            return;
        }
        Routes::record($routes, $this->snapshot);
        AccessChecks::record($app, $routes, $this->snapshot);
    }

    private function recordClasses(Project $project, Application $app): void
    {
        $sections = [
            'validation' => ['validator', 'constraints'],
            'serialization' => ['serializer.mapping.class_metadata_factory', 'serialization'],
            'JMS serialization' => ['jms_serializer.metadata_factory', 'jms'],
        ];
        foreach ($sections as $section => [$id, $method]) {
            $this->step = "the service $id cannot be built";
            $service = $app->service($id);
            if (null !== $service) {
                $describe = static fn (string $class): array => Classes::$method($service, $class);
                Classes::record($section, $project, $this->snapshot, $describe);
            } elseif ('jms' !== $method || class_exists('JMS\Serializer\Serializer')) {
                $this->snapshot->skip($section, "the application has no service $id");
            }
        }
        Classes::recordServices($app, $project, $this->snapshot);
    }

    /** Code may have put a variable into a route or a mapping. A short value is too common a text to replace. */
    private function maskSecrets(): void
    {
        $fromFiles = explode(',', $_SERVER['SYMFONY_DOTENV_VARS'] ?? '');
        foreach ($_ENV + $_SERVER + getenv() as $name => $value) {
            $soundsSecret = preg_match('/SECRET|KEY|TOKEN|PASS|DSN|URL/i', (string) $name);
            $isSensitive = $soundsSecret || \in_array($name, $fromFiles, true);
            if ($isSensitive && 'APP_ENV' !== $name && \is_string($value) && \strlen($value) >= 8) {
                $this->snapshot->mask($value, "%env($name)%");
            }
        }
    }

    private function fail(string $message): void
    {
        $this->maskSecrets();
        $this->answer(['error' => $this->snapshot->masked($message)]);
    }

    /** @param array<string, mixed> $document */
    private function answer(array $document): void
    {
        $this->hasAnswered = true;
        echo $this->marker, json_encode($document, \JSON_INVALID_UTF8_SUBSTITUTE), $this->marker;
    }

    /** Also runs after a fatal error, or an exit in the project's code. */
    public function finish(): void
    {
        if (!$this->hasAnswered) {
            $error = error_get_last();
            $isFatal = null !== $error && 0 !== ($error['type'] & (\E_ERROR | \E_PARSE | \E_COMPILE_ERROR | \E_USER_ERROR));
            $cause = $isFatal ? "$error[message] ($error[file]:$error[line])" : 'the code calls exit';
            $this->fail("$this->step: $cause");
        }
        if (null !== $this->project) {
            $this->project->cleanUp();
        }
    }
}
