<?php

// Prints each argument that PHP cannot load: an extension such as "ext-zip",
// or a library by its directory on the include path, such as "Doctrine/ORM".

// The tests migrate for this version, and then run the result.
if (PHP_VERSION_ID < 80200) {
    exit("missing: PHP 8.2 or later\n");
}

foreach (array_slice($argv, 1) as $need) {
    if (str_starts_with($need, 'ext-')) {
        if (!extension_loaded(substr($need, strlen('ext-')))) {
            echo "missing: PHP's $need\n";
        }
        continue;
    }
    try {
        require_once "$need/autoload.php";
    } catch (Error $error) {
        // The file that is missing may be one that the library requires.
        $file = preg_match("/^Failed opening required '([^']+)'/", $error->getMessage(), $match) ? $match[1] : $need;
        echo "missing: $file\n";
    }
}
