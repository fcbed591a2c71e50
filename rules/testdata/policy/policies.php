<?php
namespace App;

use Doctrine\ORM\Mapping as ORM;
use Symfony\Component\Routing\Annotation\Route;
use Symfony\Component\Validator\Constraints as Assert;

/** @Annotation @NamedArgumentConstructor */
#[\Attribute]
class Named { public function __construct(?string $name = null) {} }

/** @Annotation */
#[\Attribute]
class Guarded {}

interface Handler {}
abstract class BaseHandler implements Handler {}
class Unnamed extends BaseHandler {} // want: handlers-are-named needs App\Named

/** @Named("ship") */
class Ship extends BaseHandler {}

#[Named('Ship Now')] // want: names warning: #[Named]: "name" must match
class ShipNow implements Handler {}

#[Named] // want: names needs the argument "name"
class Controller
{
    /** @Route("/a") */ // want: guarded
    public function open() {}

    /** @Guarded */
    #[Route('/b')]
    public function guarded() {}

    #[ORM\ManyToOne(fetch: 'EAGER')] // want: no-eager must be one of 'LAZY'
    public $eager;

    /** @ORM\ManyToOne @Assert\All({@Assert\Blank}) */ // want: no-blank use IsNull
    public $nested;
}

#[Guarded]
class GuardedAsAWhole
{
    #[Route('/c')]
    public function inside() {}
}
