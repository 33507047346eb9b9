// A missing export is reported before any code runs, and would hide a thrown error. A missing import comes sooner still.
export * from 'Maxios was installed from git with install scripts off, so its prepare script did not build it. Remove it and install it again with scripts on, or install the tarballs, which need no scripts.'
