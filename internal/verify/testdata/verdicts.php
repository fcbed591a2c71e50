<?php

declare(strict_types=1);

// For each constraint, option and value: what Symfony's validator says of some inputs.

use Symfony\Component\Validator\Constraints as Assert;
use Symfony\Component\Validator\Validation;

foreach (['Validator', 'Intl', 'ExpressionLanguage'] as $component) {
    require_once "Symfony/Component/$component/autoload.php";
}

// A GIF of three by two pixels, of which only the header is read.
$image = tempnam(sys_get_temp_dir(), 'verdicts');
file_put_contents($image, "GIF89a\x03\x00\x02\x00\x00\x00\x00;");
$required = [
    'AtLeastOneOf' => ['constraints' => [new Assert\IsNull()]],
    'Choice' => ['choices' => ['a', 'b', 'c'], 'multiple' => true],
    'Collection' => ['fields' => [1 => new Assert\NotNull()]],
    'Count' => ['max' => 2],
    'File' => ['maxSize' => 5],
    'Length' => ['max' => 2],
    'Regex' => ['pattern' => '/b/'],
];
$inputs = [null, 'a', 'ab', 'abc', 'DEU', 'deu', 'en-US', '//a.example', '0000006x'];
$inputs = [...$inputs, '10.0.0.0/2', [], ['a'], ['a', 'b', 'c']];

$verdicts = [];
$settings = json_decode((string) stream_get_contents(STDIN), true);
foreach ($settings as ['class' => $class, 'option' => $option, 'value' => $value]) {
    $name = Assert::class."\\$class";
    if (!property_exists($name, $option)) {
        $verdicts[] = '';
        continue;
    }
    $constraint = new $name($required[$class] ?? null);
    $constraint->$option = eval("return $value;");
    $said = [];
    foreach (in_array($class, ['File', 'Image'], true) ? [$image] : $inputs as $input) {
        try {
            $said[] = (string) Validation::createValidator()->validate($input, $constraint);
        } catch (Throwable $thrown) {
            $said[] = $thrown->getMessage();
        }
    }
    $verdicts[] = implode('|', $said).'.';
}
unlink($image);
echo json_encode($verdicts);
