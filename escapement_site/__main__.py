from escapement_site.cli import main

main()
