from proctor_local.cli import main

main()
