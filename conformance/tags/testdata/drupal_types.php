<?php

declare(strict_types=1);

// Prints the annotation classes of Drupal's plugin types, and the parameters of their attributes.

require __DIR__.'/drupal_setup.php';

/** @return list<class-string> */
function classesIn(string $folder): array
{
    $classes = [];
    foreach (glob(CORE."/{lib/Drupal/*,lib/Drupal/*/*,modules/*/src}/$folder/*.php", GLOB_BRACE) as $file) {
        preg_match('/^namespace (.*);/m', file_get_contents($file), $namespace);
        $classes[] = $namespace[1].'\\'.basename($file, '.php');
    }

    return $classes;
}

$annotations = [];
foreach (classesIn('Annotation') as $class) {
    $isPlugin = is_a($class, Drupal\Component\Annotation\Plugin::class, true);
    if ($isPlugin || is_a($class, Drupal\Component\Annotation\PluginID::class, true)) {
        $properties = (new ReflectionClass($class))->getProperties(ReflectionProperty::IS_PUBLIC);
        $annotations[$class] = array_column($properties, 'name');
    }
}
$attributes = [];
foreach (array_filter(classesIn('Attribute'), 'class_exists') as $class) {
    foreach ((new ReflectionClass($class))->getConstructor()?->getParameters() ?? [] as $parameter) {
        $attributes[$class][] = [
            'name' => $parameter->name,
            'type' => (string) $parameter->getType(),
            'required' => !$parameter->isOptional(),
        ];
    }
}
$entityKeys = [];
foreach ([Drupal\Core\Entity\ContentEntityType::class, Drupal\Core\Config\Entity\ConfigEntityType::class] as $class) {
    $entityKeys += (new ReflectionClass($class))->getDefaultProperties();
}
// These hold what the definition works out later.
unset($entityKeys['stringTranslation'], $entityKeys['mergedConfigExport'], $entityKeys['decoratedClasses']);
unset($entityKeys['_serviceIds'], $entityKeys['_entityStorages']);
$types = ['annotations' => $annotations, 'attributes' => $attributes, 'entityKeys' => array_keys($entityKeys)];
echo json_encode($types, JSON_THROW_ON_ERROR);
