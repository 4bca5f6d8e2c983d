"""The bundled plugins. Each uses only `vaasi` and `vaasi.plugin`."""
