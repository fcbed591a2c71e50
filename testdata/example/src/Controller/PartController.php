<?php

declare(strict_types=1);

namespace App\Controller;

use App\Entity\Part;
use Symfony\Component\Routing\Annotation\Route;

/**
 * @Route("/parts", name="part_")
 */
final class PartController
{
    /**
     * Shows one part.
     *
     * @Route("/{id}", name="show", requirements={"id"="\d+"}, methods={"GET"})
     */
    public function show(Part $part): string
    {
        return $part->code;
    }
}
