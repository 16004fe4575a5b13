"""cocotbext-qspi's Verilog model of an SPI flash."""

from ledwall_hdl.tools import package_folder


def flash_sources(folder, contents, address=0):
    """Icarus's arguments for a bench that loads flash.hex, which is written here."""
    (folder / "flash.hex").write_text(f"@{address:x}\n{contents.hex(' ')}\n")
    size = 1 << (address + len(contents)).bit_length()
    return f"-DFLASH_BYTES={size}", package_folder("cocotbext.qspi") / "verilog/qspi_flash.v"
