<?php
namespace App;

use Symfony\Component\Validator\Constraints\Blank;

/** @IgnoreAnnotation("checked") */
class Imports
{
    /** @ORM\Column */ // want: missing-import error: @ORM\Column was never imported
    public $annotation;

    #[Assert\NotBlank] // want: missing-import error: #[Assert\NotBlank] is not imported
    public $attribute;

    /** @Blank @retrun int */ // want: missing-import did you mean "@return"
    public $slip;

    /** @checked @audited @Legacy\Flag @psalm-var int @todo */
    public $ignored;
}

/** @reviewed */
class NeverRead
{
    /** @Rout("/parts") */ // want: missing-import warning: @Rout was never imported
    public function nearly() {}
}
