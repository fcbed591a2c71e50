<?php

declare(strict_types=1);

// Loads the classes of the core modules, and stands in for the container, which only translates here.

use Drupal\Core\DependencyInjection\ContainerNotInitializedException;
use Drupal\Core\StringTranslation\TranslatableMarkup;

final class Drupal
{
    public static function service(string $id): self
    {
        return new self();
    }

    public static function getContainer(): never
    {
        throw new ContainerNotInitializedException();
    }

    public function translateString(TranslatableMarkup $text): string
    {
        return $text->getUntranslatedString();
    }
}

define('CORE', explode(PATH_SEPARATOR, (string) getenv('ANNOLINT_RELEASES'))[0]);

spl_autoload_register(function (string $class): void {
    $path = preg_replace('~^Drupal/(\w+)/~', CORE.'/modules/$1/src/', strtr($class, '\\', '/')).'.php';
    if (is_file($path)) {
        require_once $path;
    }
});
