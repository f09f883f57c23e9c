"""Holds pagegrind's model of Linux to a real kernel that runs in QEMU."""
