<?php

declare(strict_types=1);

// Prints the version of the installed Symfony.

require_once 'Symfony/Component/HttpKernel/autoload.php';

echo json_encode(Symfony\Component\HttpKernel\Kernel::VERSION);
