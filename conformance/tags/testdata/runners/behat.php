<?php

declare(strict_types=1);

// Runs Behat, and prints its exit code and the calls that the contexts have noted.

require __DIR__.'/../child.php';

$child = new Child();
$behat = Child::installed('behat/behat', 'behat/gherkin')
    .'(new Behat\Behat\ApplicationFactory())->createApplication()->run();';
$status = $child->run($behat, '--strict', '--no-snippets');
echo json_encode(['status' => $status, 'calls' => $child->take('calls')]);
