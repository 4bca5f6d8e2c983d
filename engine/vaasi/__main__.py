from vaasi.cli import main

main()
