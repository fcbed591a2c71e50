<?php

declare(strict_types=1);

namespace Annolint\Verify;

/** Takes the snapshot, and sends it or the reason for a failure to annolint. */
final class Main
{
    private const FATAL = \E_ERROR | \E_PARSE | \E_CORE_ERROR | \E_COMPILE_ERROR | \E_USER_ERROR;
    /** Enough for the container of a large application, and an end to an endless recursion. */
    private const MEMORY = '4G';

    private Channel $channel;
    private Snapshot $snapshot;
    private ?Project $project = null;
    /** What it means if the current stage fails. */
    private string $problem = 'the script cannot start';
    private bool $hasAnswered = false;
    private int $processId;

    /**
     * @param array{
     *     settings: array<string, string>,
     *     channel: array{marker: string, key: string},
     *     seconds: int,
     *     fatalClasses: array<string, string>,
     * } $request
     */
    public static function run(array $request): void
    {
        self::preparePHP();
        $main = new self();
        $main->channel = new Channel($request['channel']['marker'], $request['channel']['key']);
        $main->snapshot = new Snapshot();
        $main->processId = (int) getmypid();
        register_shutdown_function([$main, 'finish']);
        try {
            $main->project = new Project($request['settings'], $request['fatalClasses']);
            Watchdog::start($request['seconds'], $main->project->scratch);
            $main->channel->send(['places' => $main->project->places()]);
            $main->record($main->project);
            $main->answer($main->snapshot->export() + ['unloadable' => (object) $main->project->unloadable]);
        } catch (Failure $failure) {
            $main->problem = $failure->getMessage();
            $main->fail(['cause' => $failure->cause, 'advice' => $failure->advice]);
        } catch (\Throwable $thrown) {
            $main->fail(['cause' => self::describe($thrown), 'advice' => self::adviceFor($thrown)]);
        }
    }

    private static function preparePHP(): void
    {
        // Before 8.3, PHP leaves these out for a script that comes on standard input.
        foreach (['STDIN' => 'r', 'STDOUT' => 'w', 'STDERR' => 'w'] as $name => $mode) {
            if (!\defined($name)) {
                \define($name, fopen('php://'.strtolower($name), $mode));
            }
        }
        ini_set('display_errors', '0');
        ini_set('log_errors', '0');
        ini_set('zend.exception_ignore_args', '1');
        // Its cache on disk may still hold a file as it was before the migration.
        ini_set('opcache.enable', '0');
        if (!preg_match('/^([4-9]|\d{2,})G$|^\d{5,}M$/i', (string) ini_get('memory_limit'))) {
            ini_set('memory_limit', self::MEMORY);
        }
        error_reporting(\E_ALL & ~\E_DEPRECATED & ~\E_USER_DEPRECATED);
    }

    private function begin(string $stage, string $problem): void
    {
        $this->problem = $problem;
        $this->channel->tellEnvironment();
        $this->channel->send(['stage' => $stage]);
    }

    private function record(Project $project): void
    {
        $this->begin('loading the autoloader', 'the autoloader fails');
        $project->load();
        $this->begin('listing the tests', 'the tests cannot be listed');
        Tests::record($project, $this->snapshot);
        $this->begin('booting the kernel', 'the kernel does not boot');
        $app = Application::boot($project, $this->channel);
        $this->recordMappings($project, $app);
        if (null === $app) {
            $reason = 'no Symfony kernel was found; name one as "kernel" under [verify] in annolint.toml';
            $this->snapshot->skip('routes, access checks, validation, serialization and services', $reason);

            return;
        }
        $this->recordRoutes($app, $project);
        $this->recordClasses($project, $app);
    }

    private function recordMappings(Project $project, ?Application $app): void
    {
        $this->begin('loading the mappings', 'the mappings cannot be loaded');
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

    private function recordRoutes(Application $app, Project $project): void
    {
        $this->begin('loading the routes', 'the routes cannot be loaded');
        $routes = Routes::load($app);
        if (null === $routes) {
            $this->snapshot->skip('routes and access checks', 'the application has no router');

            return;
        }
        Routes::record($routes, $this->snapshot);
        $this->begin('reading the access checks', 'the access checks cannot be read');
        AccessChecks::record($app, $project, $routes, $this->snapshot);
    }

    private function recordClasses(Project $project, Application $app): void
    {
        $this->begin('loading the classes', 'the classes cannot be loaded');
        $project->classes();
        $sections = [
            'validation' => ['validator', 'constraints'],
            'serialization' => ['serializer.mapping.class_metadata_factory', 'serialization'],
            'JMS serialization' => ['jms_serializer.metadata_factory', 'jms'],
        ];
        foreach ($sections as $section => [$id, $method]) {
            $this->begin("reading the metadata for $section", "the service $id fails");
            $service = $app->service($id);
            if (null !== $service) {
                $describe = static fn (string $class): array => Classes::$method($service, $class);
                Classes::record($section, $project, $this->snapshot, $describe);
            } elseif ('jms' !== $method || class_exists('JMS\Serializer\Serializer')) {
                $this->snapshot->skip($section, "the application has no service $id");
            }
        }
        $this->begin('reading the services', 'the services cannot be read');
        Classes::recordServices($app, $project, $this->snapshot);
    }

    /** A loader wraps the error of a file in its own, and often the inner one alone says what is wrong. */
    private static function describe(\Throwable $thrown): string
    {
        $text = $thrown->getMessage();
        for (; null !== $thrown->getPrevious(); $thrown = $thrown->getPrevious()) {
            $inner = rtrim($thrown->getPrevious()->getMessage(), '.');
            $text .= '' === $inner || false !== strpos($text, $inner) ? '' : " Cause: $inner";
        }

        return "$text ({$thrown->getFile()}:{$thrown->getLine()})";
    }

    private static function adviceFor(?\Throwable $thrown): string
    {
        for (; null !== $thrown; $thrown = $thrown->getPrevious()) {
            if (is_a($thrown, 'Doctrine\DBAL\Exception\DriverException')) {
                return 'verify gives Doctrine an empty database in place of yours. '
                    .'Name an environment that needs no data as "environment" under [verify] in annolint.toml.';
            }
            if (is_a($thrown, 'Symfony\Component\DependencyInjection\Exception\EnvNotFoundException')) {
                return 'Set that variable for this command, or in .env.local. Any value will do.';
            }
        }

        return '';
    }

    /** @param array<string, string|bool> $failure */
    private function fail(array $failure): void
    {
        $this->answer(['failure' => $failure + ['problem' => $this->problem]]);
    }

    /** @param array<string, mixed> $answer */
    private function answer(array $answer): void
    {
        $this->hasAnswered = true;
        $this->channel->tellEnvironment();
        if (isset(Application::$current)) {
            Application::$current->tellSecrets();
        }
        $this->channel->send(['answer' => $answer]);
    }

    /** Also runs after a fatal error, or an exit in the project's code. */
    public function finish(): void
    {
        if (getmypid() !== $this->processId) {
            // The application has forked, and this is its child.
            return;
        }
        ini_set('memory_limit', '-1');
        if (!$this->hasAnswered) {
            $error = error_get_last();
            $isFatal = null !== $error && 0 !== ($error['type'] & self::FATAL);
            $this->fail([
                'cause' => $isFatal ? "$error[message] ($error[file]:$error[line])" : 'the code calls exit',
                'isExit' => !$isFatal,
                'class' => $this->project->loading ?? '',
            ]);
        }
        if (null !== $this->project) {
            $this->project->cleanUp();
        }
    }
}
