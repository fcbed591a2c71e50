<?php

declare(strict_types=1);

// Stand-ins for the classes of further packages, which Contao's extension names for matters other than metadata.

namespace Imagine\Image {
    interface ImageInterface
    {
        public const INTERLACE_PLANE = 'plane';
    }
}

namespace Contao\Image\Metadata {
    class ExifFormat
    {
        public const NAME = 'exif';
        public const DEFAULT_PRESERVE_KEYS = [];
    }

    class IptcFormat extends ExifFormat
    {
        public const NAME = 'iptc';
    }
}

namespace Contao\Image {
    class ResizeConfiguration
    {
        public const MODE_CROP = 'crop';
        public const MODE_BOX = 'box';
        public const MODE_PROPORTIONAL = 'proportional';
    }

    class ResizeOptions
    {
        /** @return array<string, mixed> */
        public function getPreserveCopyrightMetadata(): array
        {
            return [];
        }
    }
}

namespace Toflar\CronjobSupervisor {
    class Supervisor
    {
        /** @param list<object> $providers */
        public static function canSuperviseWithProviders(array $providers): bool
        {
            return false;
        }

        /** @return list<object> */
        public static function getDefaultProviders(): array
        {
            return [];
        }
    }
}

namespace Cron {
    class CronExpression
    {
        public static function isValidExpression(string $expression): bool
        {
            return true;
        }
    }
}
