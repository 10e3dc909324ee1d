export * from "@dirstream/dirstream/compat";
