<?php

declare(strict_types=1);

// Prints the actions that an access listener refuses to a guest.

use Doctrine\Common\Annotations\AnnotationReader;

require __DIR__.'/load.php';

['files' => $files, 'swap' => $swap] = input();
install($files);
$reader = new AnnotationReader();
$listener = new App\AccessListener($swap ? new App\Metadata\AttributeAndAnnotationReader($reader) : $reader);
$refused = [];
foreach ([App\Shop::class, App\Admin::class] as $controller) {
    foreach (get_class_methods($controller) as $action) {
        if ($listener->refuses($controller, $action)) {
            $refused[] = $action;
        }
    }
}
echo json_encode($refused);
