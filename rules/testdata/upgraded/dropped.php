<?php
namespace App;

use Symfony\Component\Routing\Annotation\Route;
use Symfony\Component\Serializer\Annotation as Serializer;
use Symfony\Component\Validator\Constraints as Assert;

class Shelf
{
    #[Serializer\Groups(['list'])] // want: unknown-class does not exist in symfony/serializer 8.0
    #[Serializer\Ignore] // want: unknown-class use Symfony\Component\Serializer\Attribute\Ignore
    #[Assert\NotBlank(['message' => 'Empty', 'groups' => ['a']])] // want: unknown-argument takes no options here
    #[Assert\Length(['max' => 3])] // want: unknown-argument takes no options here
    #[Assert\Choice(['a', 'b'])] // want: unknown-argument write choices: before the value
    #[Assert\Blank(['groups' => 'a'])] // want: unknown-argument takes no options here
    #[InStock(['depot' => 'north'])] // want: unknown-argument give InStock a constructor
    public $code;

    #[Assert\Type(['int', 'string'])]
    #[Assert\Collection(['fields' => new Assert\NotNull()])]
    #[Assert\EqualTo(['a' => 1])]
    #[Assert\Choice(choices: ['a'], newerThanTheCatalogue: true)]
    #[Assert\WordCount(max: 3)]
    #[InStock(groups: ['a'])]
    public $fine;

    #[Route('/shelf')] // want: unknown-class does not exist in symfony/routing 8.0
    public function show() {}

    #[\Symfony\Component\Routing\Annotation\Route('/all')] // want: unknown-class does not exist
    public function all() {}
}
