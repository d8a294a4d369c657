# shellcheck shell=bash
# Prepares the guest's kernel: Debian's image, some of its modules, its tda9950 driver, and the test
# module in tests/vm/module.
# shellcheck source=tests/vm/host/cache.sh
. "$(dirname "${BASH_SOURCE[0]}")/cache.sh"

boot_modules=(virtio_pci 9pnet_virtio 9p overlay)

# Further modules that the guest can load. Their dependencies are added automatically.
guest_modules=(autofs4 binfmt_misc bochs cec evdev i2c-dev pulse8-cec serport uinput vivid)

download() {
    apt-get -qq -o APT::Sandbox::User=root download "$1" || {
        update_apt_lists
        apt-get -qq -o APT::Sandbox::User=root download "$1"
    }
}

# module_files ROOT MODULE...: the files of the modules and their dependencies, in loading order.
module_files() {
    local root=$1
    shift
    modprobe --config /dev/null --dirname "$root" --set-version "$release" --show-depends --all "$@" |
        awk '$1 == "insmod" && !seen[$2]++ { print $2 }'
}

# QEMU can boot the uncompressed ELF kernel, which saves each guest seconds of decompression.
decompress_kernel() {
    local offset
    offset=$(LC_ALL=C grep -abo $'\xfd7zXZ' "$1" | cut -d: -f1 | sed -n 1p)
    xz -d --single-stream < <(tail -c +$((offset + 1)) "$1")
}

unpack_image() {
    local file
    say "Fetching Linux $release"
    download "linux-image-$release=$kernel_version"
    dpkg-deb -x ./*.deb all
    decompress_kernel "all/boot/vmlinuz-$release" >vmlinux
    depmod -b all "$release"
    module_files "$PWD/all" "${boot_modules[@]}" "${guest_modules[@]}" >wanted
    printf '%s\n' "$PWD/all/lib/modules/$release"/modules.{order,builtin*} >>wanted
    while read -r file; do
        install -D -m 644 "$file" "${file#"$PWD/all/"}"
    done <wanted
    depmod -b . "$release"
    rm -r all wanted ./*.deb
}

# Stops reading the source archive once the driver's file has been extracted.
unpack_driver() {
    local package=linux-source-${release%.*}
    say "Fetching Linux's tda9950 driver"
    download "$package"
    {
        dpkg-deb --fsys-tarfile ./*.deb | tar -xO "./usr/src/$package.tar.xz" | xz -d -T0 || true
    } 2>/dev/null | tar -xO --occurrence=1 "$package/drivers/gpu/drm/i2c/tda9950.c" >tda9950.c
    rm ./*.deb
}

build_modules() {
    say "Building the guest's modules"
    cp "$vm_dir"/module/* "$cache_dir/driver-${release%.*}/tda9950.c" .
    quietly make -j "$(nproc)" -C "/lib/modules/$release/build" M="$PWD" modules
    strip --strip-debug ./*.ko
    find . -mindepth 1 ! -name '*.ko' -delete
}

pack_initramfs() {
    mkdir -p tree/bin tree/modules
    cp /bin/busybox tree/bin/
    install "$vm_dir/guest/init" tree/init
    module_files "$kernel_dir" "${boot_modules[@]}" >files
    xargs cp -t tree/modules <files
    xargs -n 1 basename <files >tree/modules/order
    (cd tree && find . | busybox cpio -o -H newc 2>/dev/null) >initramfs
    rm -r tree files
}

# Sets kernel_dir, modules_dir and initramfs_dir. The kernel is the one whose headers are installed.
prepare_kernel() {
    local release kernel_version image modules initramfs
    need busybox-static gcc kmod linux-headers-amd64 make xz-utils
    release=$(dpkg-query -W -f '${Depends}' linux-headers-amd64 | sed -E 's/^linux-headers-([^ ]+).*/\1/')
    kernel_version=$(dpkg-query -W -f '${Version}' "linux-headers-$release")

    image=kernel-$kernel_version-$(fingerprint - <<<"${boot_modules[*]} ${guest_modules[*]}")
    modules=modules-$kernel_version-$(fingerprint "$vm_dir"/module/*)
    initramfs=initramfs-$kernel_version-$(fingerprint "$vm_dir/guest/init" - <<<"$image")
    # shellcheck disable=SC2034 # for the caller
    kernel_dir=$cache_dir/$image modules_dir=$cache_dir/$modules initramfs_dir=$cache_dir/$initramfs

    cached "$image" unpack_image
    cached "driver-${release%.*}" unpack_driver
    cached "$modules" build_modules
    cached "$initramfs" pack_initramfs
}
