<?php

declare(strict_types=1);

// Starts a test runner in a process of its own. That loads libraries as this one does, and so do its children.

final class Child
{
    public readonly string $dir;

    /** @param array<string, string> $settings further ones for php.ini */
    public function __construct(array $settings = [])
    {
        $this->dir = json_decode(file_get_contents('php://stdin'), true)['dir'];
        foreach (['auto_prepend_file', 'include_path', 'error_reporting', 'display_errors', 'memory_limit'] as $name) {
            $settings[$name] = ini_get($name);
        }
        foreach ($settings as $name => $value) {
            file_put_contents("$this->dir/child.ini", "$name=\"$value\"\n", FILE_APPEND);
        }
        putenv('PHP_INI_SCAN_DIR='.PATH_SEPARATOR.$this->dir);
        putenv("SAMPLES=$this->dir");
    }

    /** Returns code that tells Composer's runtime of packages, for a runner that asks it for their versions. */
    public static function installed(string ...$packages): string
    {
        $versions = array_fill_keys($packages, ['version' => '1.0.0.0', 'pretty_version' => '1.0.0']);
        $records = ['root' => ['name' => 'samples'], 'versions' => $versions];

        return 'Composer\InstalledVersions::reload('.var_export($records, true).');';
    }

    /** Returns the exit code. What the code prints is in the file "printed", and is shown if the script fails. */
    public function run(string $code, string ...$arguments): int
    {
        file_put_contents("$this->dir/main", "<?php $code");
        $printed = fopen("$this->dir/printed", 'w');
        $status = proc_close(proc_open([PHP_BINARY, 'main', ...$arguments], [1 => $printed, 2 => $printed], $pipes, $this->dir));
        fwrite(STDERR, file_get_contents("$this->dir/printed"));

        return $status;
    }

    /** Returns the text of a file that the last run has written, and removes it. */
    public function take(string $name): string
    {
        if (!is_file("$this->dir/$name")) {
            return '';
        }
        $text = file_get_contents("$this->dir/$name");
        unlink("$this->dir/$name");

        return $text;
    }
}
