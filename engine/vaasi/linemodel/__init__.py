"""Line networks: loading them, decoding their output and placing it on the ink."""
