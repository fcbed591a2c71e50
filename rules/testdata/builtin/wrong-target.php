<?php
namespace App;

use Symfony\Component\Routing\Annotation\Route;

#[\Attribute(\Attribute::TARGET_PARAMETER)]
class OnParameter {}

#[\Attribute(\Attribute::TARGET_PROPERTY)]
class OnProperty {}

class Targets
{
    /** @Route("/") */ // want: wrong-target cannot stand on a property
    #[OnParameter] // want: wrong-target only on a parameter
    public $property;

    public function __construct(
        #[OnParameter, OnProperty] public $promoted,
        #[OnProperty] $plain, // want: wrong-target
    ) {}
}
