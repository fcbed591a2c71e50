<?php

declare(strict_types=1);

// Prints the document that swagger-php generates from each file.

use OpenApi\Generator;
use OpenApi\Type\LegacyTypeResolver;
use Psr\Log\NullLogger;
use Radebatz\TypeInfoExtras\TypeResolver\StringTypeResolver;

require __DIR__.'/results.php';

printResults(static function (string $path, string $namespace): object {
    instantiateAttributes("$namespace\\Api");
    $generator = new Generator(new NullLogger());
    // The default of version 6 needs further packages.
    if (class_exists(LegacyTypeResolver::class) && !class_exists(StringTypeResolver::class)) {
        $generator->setTypeResolver(new LegacyTypeResolver());
    }
    $document = json_decode(json_encode($generator->generate([$path], null, false)));
    // An empty section says nothing.
    if ([] === (array) ($document->components ?? [])) {
        unset($document->components);
    }

    return $document;
});
