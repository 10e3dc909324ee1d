module.exports = require("@dirstream/dirstream/compat");
