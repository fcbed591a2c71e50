<?php
namespace App;

use Symfony\Component\Routing\Annotation\Route;

#[Route('/{shop}', host: '{region}.example.org')]
class Placeholders
{
    /** @Route("/{order}", requirements={"ordr"="\d+"}) */ // want: route-placeholder did you mean "order"
    public function misspelt() {}

    #[Route('/{id<\d+>}', requirements: ['id' => 'a', 'shop' => 'b', 'region' => 'c', '_format' => 'json'])]
    public function fine() {}
}
