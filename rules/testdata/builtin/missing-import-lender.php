<?php
namespace App;

use Symfony\Component\Validator\Constraints as Check;

class Lends
{
    use Borrows;
}
