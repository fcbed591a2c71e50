doctrine:
    orm:
        mappings:
            App:
                type: annotation
                dir: '%kernel.project_dir%/src/Entity'
                prefix: 'App\Entity'
