<?php

declare(strict_types=1);

// Prints, for each requirement such as ">= 8.1", the versions that meet it.

['requirements' => $requirements, 'versions' => $versions] = json_decode(stream_get_contents(STDIN), true);
$met = [];
foreach ($requirements as $requirement) {
    [$operator, $bound] = explode(' ', $requirement);
    $met[] = implode(' ', array_filter($versions, fn (string $version): bool => version_compare($version, $bound, $operator)));
}
echo json_encode($met);
