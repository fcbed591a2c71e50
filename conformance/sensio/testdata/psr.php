<?php

declare(strict_types=1);

// Debian has these interfaces in a version that Symfony 6 does not fit, or not at all. Only their names are needed.

namespace Psr\Cache {
    interface CacheItemInterface
    {
    }

    interface CacheItemPoolInterface
    {
    }
}

namespace Psr\Clock {
    interface ClockInterface
    {
    }
}
