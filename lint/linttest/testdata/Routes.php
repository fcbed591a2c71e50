<?php

use Symfony\Component\Routing\Annotation\Route;

class Routes
{
    #[Route('/a')] // want: route-needs-name has no name
    public function announced() {}

    #[Route('/b')]
    public function notAnnounced() {}

    #[Route('/c', name: 'c')] // want: route-needs-name
    public function wronglyAnnounced() {}
}
