<?php

declare(strict_types=1);

// A library that acts on a pattern in the sample's text.

$dir = json_decode(file_get_contents('php://stdin'))->dir;
echo json_encode(['dir' => $dir, 'found' => preg_match(file_get_contents("$dir/pattern.txt"), file_get_contents("$dir/Order.php"))]);
