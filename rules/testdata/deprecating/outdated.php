<?php
namespace App;

use Symfony\Component\Routing\Annotation\Route;
use Symfony\Component\Serializer\Annotation;
use Symfony\Component\Validator\Constraints as Assert;

class Shelf
{
    #[Annotation\Groups(['list'])] // want: outdated symfony/serializer 8.0 has no class
    #[Assert\Length(['max' => 3, 'maxMessage' => 'Too long'])] // want: outdated takes only named arguments
    #[Assert\Regex(['value' => '/a/'])] // want: outdated takes only named arguments
    #[Assert\Choice(['a', 'b'], multiple: true)] // want: outdated write choices: before the value
    #[Assert\Length(['max' => '3'])] // want: outdated write each option as a named argument
    #[Assert\Cascade(['exclude' => ['a']])] // want: outdated write each option as a named argument
    #[Assert\Type(['int', 'string'])]
    public $code;

    #[Route('/shelf')] // want: outdated use Symfony\Component\Routing\Attribute\Route
    public function show() {}

    #[Route('/shelves')]
    public function all() {}
}
