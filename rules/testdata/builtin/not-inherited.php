<?php
namespace App;

use Doctrine\ORM\Mapping as ORM;
use Symfony\Component\Routing\Annotation\Route;

#[Route('/admin')] // want: not-inherited
#[ORM\MappedSuperclass]
abstract class Admin {}
