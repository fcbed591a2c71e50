<?php

declare(strict_types=1);

// The request, the user and the stores that Nextcloud's middlewares ask.

/** Nextcloud's code asks this class for services. */
final class OC
{
    public static object $server;
    public static string $WEBROOT = '';
}

/** Nextcloud's clock extends PSR's interface, which Debian lacks. */
interface Clock
{
}
class_alias(Clock::class, 'Psr\Clock\ClockInterface');

final class Visit
{
    public const KINDS = [
        'guest' => ['cookies', 'token'],
        'user' => ['user', 'cookies', 'token'],
        'subadmin' => ['user', 'subadmin', 'cookies', 'token'],
        'delegate' => ['user', 'delegate', 'cookies', 'token'],
        'admin' => ['user', 'admin', 'cookies', 'token'],
        'other site' => ['user', 'admin'],
        'no token' => ['user', 'admin', 'cookies', 'second factor'],
    ];

    /** @var list<string> what the middlewares did */
    public array $events = [];
    /** @var list<string> */
    private array $traits = [];
    /** @var array<class-string, object> */
    private array $standIns = [];

    public function __construct()
    {
        OC::$server = new class($this) {
            public function __construct(private Visit $visit)
            {
            }

            /** @param class-string $class */
            public function get(string $class): object
            {
                return $this->visit->standIn($class);
            }

            public function getRegisteredAppContainer(): self
            {
                return $this;
            }

            public function getCsrfTokenManager(): object
            {
                return $this->get(OC\Security\CSRF\CsrfTokenManager::class);
            }
        };
        $this->standIn(OCP\IRequest::class)->server = [];
    }

    /** @param list<string> $traits */
    public function begin(array $traits): void
    {
        $this->traits = $traits;
        $this->events = [];
    }

    public function is(string $trait): bool
    {
        return in_array($trait, $this->traits, true);
    }

    /** @param class-string $class */
    public function standIn(string $class): object
    {
        if (!isset($this->standIns[$class])) {
            $this->standIns[$class] = stub($class, $this->answers());
        }

        return $this->standIns[$class];
    }

    /** @return array<string, mixed> by the name of the method, in whichever class has it */
    private function answers(): array
    {
        return [
            'isLoggedIn' => fn (): bool => $this->is('user'),
            'getUser' => fn (): ?object => $this->is('user') ? $this->standIn(OCP\IUser::class) : null,
            'getSession' => fn (): object => $this->standIn(OCP\ISession::class),
            'isAdmin' => fn (): bool => $this->is('admin'),
            'isSubAdmin' => fn (): bool => $this->is('subadmin'),
            'findAllClassesForUser' => fn (): array => $this->is('delegate') ? ['App\Panel'] : [],
            'passesCSRFCheck' => fn (): bool => $this->is('token'),
            'passesStrictCookieCheck' => fn (): bool => $this->is('cookies'),
            'passesLaxCookieCheck' => fn (): bool => $this->is('cookies'),
            'getScriptName' => '/index.php',
            'getRemoteAddress' => '192.0.2.1',
            'getUID' => 'ada',
            'getBackendClassName' => 'Database',
            'getTime' => 100000,
            'allowsAdminActions' => true,
            'isEnabledForUser' => true,
            'isTwoFactorAuthenticated' => fn (): bool => $this->is('second factor'),
            'needsSecondFactor' => true,
            'reopen' => fn (): bool => $this->note('session'),
            'registerAttempt' => fn (string $action) => $this->note("attempt at $action"),
            'sleepDelayOrThrowOnMax' => fn (string $address, string $action): int => (int) !$this->note("delay for $action"),
            'registerAnonRequest' => fn (string $name, int $limit, int $period) => $this->note("guests $limit in $period"),
            'registerUserRequest' => fn (string $name, int $limit, int $period) => $this->note("users $limit in $period"),
        ];
    }

    private function note(string $event): bool
    {
        $this->events[] = $event;

        return true;
    }
}
