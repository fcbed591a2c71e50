<?php

declare(strict_types=1);

// Boots the sample's kernel, and prints the answer to each line of its files in requests/.
// A line is "USER METHOD PATH [BODY] -> STATUS". The body is JSON, a form's fields, or "@name" for an upload.

use Doctrine\ORM\Tools\SchemaTool;
use Symfony\Bundle\FrameworkBundle\Kernel\MicroKernelTrait;
use Symfony\Component\HttpFoundation\File\UploadedFile;
use Symfony\Component\HttpFoundation\Request;
use Symfony\Component\HttpFoundation\Response;
use Symfony\Component\HttpKernel\Exception\HttpExceptionInterface;
use Symfony\Component\HttpKernel\Kernel;

require __DIR__.'/../project.php';

final class SampleKernel extends Kernel
{
    use MicroKernelTrait;

    public function __construct(private string $dir)
    {
        parent::__construct('prod', false);
    }

    public function getProjectDir(): string
    {
        return $this->dir;
    }

    /** The texts that each library makes up for an error name its own annotation, and count as equal. */
    public static function error(Throwable $exception): Response
    {
        if (!$exception instanceof HttpExceptionInterface) {
            return new Response($exception::class.' '.$exception->getMessage(), 500);
        }
        $madeUp = [
            '/^(Access Denied by .*|Expression ".*" denied access\.)$/s' => 'Access denied.',
            '/.* object not found by .*/s' => 'not found',
        ];
        $text = preg_replace(array_keys($madeUp), $madeUp, $exception->getMessage());

        return new Response($text, $exception->getStatusCode());
    }
}

function requestOf(string $line): Request
{
    [$user, $method, $path, $body] = explode(' ', strstr($line, ' -> ', true), 4) + [3 => ''];
    $server = ['HTTP_ACCEPT' => 'application/json'];
    if ('nobody' !== $user) {
        $server += ['PHP_AUTH_USER' => $user, 'PHP_AUTH_PW' => 'pw'];
    }
    if (str_starts_with($body, '{')) {
        return Request::create($path, $method, server: $server + ['CONTENT_TYPE' => 'application/json'], content: $body);
    }
    if (str_starts_with($body, '@')) {
        $files = [substr($body, 1) => new UploadedFile(__FILE__, 'upload.txt', test: true)];

        return Request::create($path, $method, files: $files, server: $server);
    }
    parse_str($body, $fields);

    return Request::create($path, $method, $fields, server: $server);
}

function describe(Response $response): string
{
    return $response->getStatusCode().' '.$response->headers->get('cache-control').' | '.$response->getContent();
}

function fillDatabase(SampleKernel $kernel): void
{
    $manager = $kernel->getContainer()->get('doctrine')->getManager();
    (new SchemaTool($manager))->createSchema($manager->getMetadataFactory()->getAllMetadata());
    foreach (App\Entity\Kiln::rows() as $row) {
        $manager->persist($row);
    }
    $manager->flush();
}

$project = new Project();
$kernel = new SampleKernel($project->dir);
$kernel->boot();
// The bundle's handler would hide a mistake in this script behind an error page.
set_exception_handler(null);
if ($kernel->getContainer()->has('doctrine')) {
    fillDatabase($kernel);
}
$answers = [];
foreach (glob("$project->dir/requests/*.txt") as $file) {
    foreach (file($file, FILE_IGNORE_NEW_LINES | FILE_SKIP_EMPTY_LINES) as $line) {
        $answers[$line] = attempt(static fn (): string => describe($kernel->handle(requestOf($line))));
    }
}
answer($answers);
