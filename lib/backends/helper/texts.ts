// Made by `deno task generate:helper`. Do not edit.

/** An expression for the `main` of native_main.ts. */
// deno-fmt-ignore
export const NATIVE_HELPER: string =
  "(()=>{var v=globalThis;function nn(n){if(!v.Bun)return;let{noFTL:r}=Object(v.process?.getBuiltinModule?.(\"bun:jsc\"));\n" +
  "for(let o of n){let s=Object.getOwnPropertyDescriptors(o.prototype??{});r?.(o);for(let{value:E,\n" +
  "get:e}of Object.values(s))r?.(E??e)}}var Hn=.05,an=1e3,Yn=6e4;function Vn(n,r,o){return Atomics.compareExchange(n,128+r,-1,o)===\n" +
  "-1||Atomics.compareExchange(n,128+r,-2,o)===-2}function En(n,r,o){let s=o*131072>>2,E=(o+1)*\n" +
  "131072-77056,e=n[48]>=8,c=o*131072+16384,T=performance.now();do{let f=Atomics.add(n,s+1,1);\n" +
  "if(f>=n[s+0])return;let l=s+16+f*16;n[l+10]=n[l+11]=c,n[l+9]=n[l+12]=n[l+13]=n[l+14]=0,r.run(\n" +
  "l),c=n[l+11]+n[l+13]*144+7&-8;let u=performance.now();(u-T>.25||n[48]!==0)&&fn(n,l,u-T),T=\n" +
  "u}while(c<=E&&(e||n[48]<8))}function fn(n,r,o){let s=(n[r+0]===3?3:1)+n[r+13]+(n[r+11]-n[r+\n" +
  "10]>>11)+(n[r+15]>>7),E=n[48];o>.25*s?n[48]=Math.min(E+1+(s>>2),64):E>0&&(n[48]=E>>1)}function bn(n,r,o){\n" +
  "return o-r>32&&(r&7)===4&&performance.now()-n>.25*(r+2)}function un(n,r,o,s){for(let E=52;E>\n" +
  "0;E--){r=r+1===54?2:r+1;let e=n[128+r];if((e===-2||e===-1&&!s)&&Vn(n,r,o))return r}return 0}\n" +
  "function mn(n,r,o){let s=performance.now()+Hn;for(;performance.now()<s;)if(Atomics.load(n,\n" +
  "0)!==r)return!0;return Atomics.wait(n,0,r,o)!==\"timed-out\"}function ln(n){let r=0;for(let o=2;o<\n" +
  "54;o++)n[128+o]>0&&(n[192+r++]=1)}function V(n,r,o,s){let{id:E}=r;nn([V,mn,ln,un,En,fn,...r.\n" +
  "hotCode??[]]);let e=64+o;if(Atomics.compareExchange(n,e,0,E)!==0)return;let c=performance.\n" +
  "now();function T(){return Atomics.exchange(n,192+o,0)!==0&&(c=performance.now()),o===0||performance.\n" +
  "now()-c<an}for(let f=53;;){let l=o===0&&n[56]!==0?Yn:an,u=Atomics.load(n,0),g=un(n,f,E,o>=\n" +
  "16);if(g!==0)ln(n),En(n,r,g),f=g,Atomics.store(n,128+g,-3),Atomics.add(n,32,1),Atomics.notify(\n" +
  "n,32),Atomics.exchange(n,16,0)!==0&&s();else if(!T()||!mn(n,u,l)){if(Atomics.store(n,e,-1),\n" +
  "Atomics.load(n,0)===u)return s();if(Atomics.compareExchange(n,e,-1,E)!==-1)return}}}var Tn={x64:{openat:257,close:3,read:0,getdents64:217,statx:332,gettid:186,tkill:200,getrlimit:97,\n" +
  "getcwd:79,readlinkat:267,openat2:437,O_DIRECTORY:65536,O_NOFOLLOW:131072},arm64:{openat:56,\n" +
  "close:57,read:63,getdents64:61,statx:291,gettid:178,tkill:130,getrlimit:163,getcwd:17,readlinkat:78,\n" +
  "openat2:437,O_DIRECTORY:16384,O_NOFOLLOW:32768}};var Nn=256,pn=2048,dn=4096,An=4;var B=4095,Sn=4120,X=2;var j=4,gn=5,Dn=20,Rn=40;var J=1e3;var Xn=\"libc.so.6\";function In({runtime:n,arch:r,memory:o}){let s=Tn[r],E=new Uint8Array(o),\n" +
  "e=globalThis,c=n!==\"bun\",T=c?\"u64\":\"ptr\",f=n===\"deno\"?\"parameters\":c?\"arguments\":\"args\",l=n===\n" +
  "\"deno\"?\"result\":c?\"return\":\"returns\",u=n===\"deno\"?e.Deno:e.process.getBuiltinModule(`${n}:\\\n" +
  "ffi`),g=[],L=m=>{let O=u.dlopen(Xn,m);return g.push(O),n===\"node\"?O.functions:O.symbols},x={\n" +
  "lseek:{[f]:[\"i32\",\"i64\",\"i32\"],[l]:\"i64\"},onTwo:{[f]:[\"i32\",\"i32\",T,T,\"i32\"],[l]:\"i32\",name:\"\\\n" +
  "syscall\"},onFirst:{[f]:[\"i32\",T,\"i32\"],[l]:\"i32\",name:\"syscall\"}},_=L({syscall:{[f]:[\"i32\",\n" +
  "\"i32\",T,\"i32\",\"i32\",T],[l]:\"i32\"},__errno_location:{[f]:[],[l]:c?\"pointer\":\"ptr\"},...n===\"\\\n" +
  "deno\"&&x}),t=n===\"deno\"?_:{};function i(m){let{name:O=m,...p}=x[m];return t[m]??=L({[O]:p})[O]}\n" +
  "let a=_.syscall,S;try{let m={arguments:[\"i32\",\"u64\",\"i32\"],return:\"i32\"},O={arguments:[\"i3\\\n" +
  "2\"],return:\"i32\"};if(n===\"node\"){let{openat:p,getdents64:A,close:R}=L({openat:m,getdents64:m,\n" +
  "close:O});S={[s.openat]:p,[s.getdents64]:A,[s.close]:R}}}catch{}let N=_.__errno_location(),\n" +
  "b=new Int32Array(n===\"deno\"?u.UnsafePointerView.getArrayBuffer(N,4):c?u.toArrayBuffer(N,4,\n" +
  "!1):u.toArrayBuffer(N,0,4)),d=Number(n===\"deno\"?u.UnsafePointer.value(u.UnsafePointer.of(E)):\n" +
  "c?u.getRawPointer(E):u.ptr(E)),D=c?0n:0,U=m=>c?BigInt(d+m):d+m;function Un(m,O,p,A,R,C){let h=c?\n" +
  "BigInt(d+p):d+p,M=S?.[m];for(let Q=1;;Q++){let Z=M?M(O,h,A):a(m,O,h,A,R,C?U(C):D),w=b[0];if(Z>=\n" +
  "0)return Z;if(w!==j||Q===J)return-w}}return{abi:s,libraries:g,call:Un,plain(m,O){let p=S?.[m],\n" +
  "A=p?p(O):a(m,O,D,0,0,D),R=b[0];return A>=0?A:-R},seek(m,O,p){let A=i(\"lseek\")(m,O,p),R=b[0];\n" +
  "return BigInt(A)===-1n?BigInt(-R):BigInt(A)},callOnTwo(m,O,p,A,R){for(let C=1;;C++){let h=i(\n" +
  "\"onTwo\")(m,O,U(p),U(A),R),M=b[0];if(h>=0)return h;if(M!==j||C===J)return-M}},getcwd(m,O){let p=i(\n" +
  "\"onFirst\")(s.getcwd,U(m),O);return p>=0?p:-b[0]}}}var Qn=24,Mn=46,Zn=5462,wn=17;function Pn(n,r,o){let s=r[o+11],E=0,e=0;for(let c=r[o+10];c<\n" +
  "s;){let T=r[c+16>>2]&65535,f=n[c+19];if(T<Qn||(T&7)!==0||c+T>s||f===0)return!1;let l=f!==Mn?\n" +
  "1:n[c+19+(n[c+19+1]===Mn?2:1)],u=n[c+18];l===0?n[c+18]=15:((u>15||(Zn&1<<u)===0)&&(u=n[c+18]=\n" +
  "0),e|=1<<u,E++),c+=T}return r[o+12]=E,r[o+14]=e,!0}function Fn(n){let r=In(n),{abi:o,call:s}=r,\n" +
  "E=new Uint8Array(n.memory),e=new Int32Array(n.memory);function c(t,i){E[i]=0;let a=s(o.statx,\n" +
  "t,i,dn,B,i+8);return a===-X||a===0&&e[(i+8>>2)+4]===0}function T(t,i){let a=e[t+11],S=e[t+\n" +
  "12],N=pn|Nn,b=performance.now(),d=0;for(let D=e[t+10];D<a;D+=e[D+16>>2]&65535)if(E[D+18]!==\n" +
  "15){if(d===192||bn(b,d,S)||s(o.statx,i,D+19,N,B,a+d*144)<0)break;d++}e[t+13]=d}function f(t,i){\n" +
  "let a=e[t+10],S=a+e[t+5],N=a,b;do b=s(o.getdents64,i,N,S-N,0,0),b>0&&(N+=b);while(b>0&&S-N>=\n" +
  "Sn);return b===-X&&c(i,N)&&(b=0),e[t+11]=N,Pn(E,e,t)?(b===0&&(e[t+14]|=65536),(e[t+4]&2)!==\n" +
  "0&&T(t,i),b):(e[t+11]=a,-gn)}function l(t){let i=e[t+10];e.set([e[t+3],0,0,0,An,0],i>>2);let a=r.\n" +
  "callOnTwo(o.openat2,e[t+1],e[t+2],i,24);return a===-Rn?-Dn:a}function u(t){let i=e[t+4],a=(i&\n" +
  "16)!==0?1024:0;return(e[t+14]&(65536|wn|a))!==65536?!1:(i&2)!==0?e[t+13]===e[t+12]:(i&4)===\n" +
  "0}function g(t){let i=(e[t+4]&32)===0?s(o.openat,e[t+1],e[t+2],e[t+3],0,0):l(t);if(i<0)return i;\n" +
  "if(e[t+8]=i,e[t+0]===1)return 0;let a=f(t,i);return a===0&&u(t)&&(e[t+8]=-1,r.plain(o.close,\n" +
  "i)),a}function L(t){let i=e[t+0],a=e[t+1],S=e[t+2],N=e[t+10];if(i===4)return e[t+13]=1,s(o.\n" +
  "statx,a,S,e[t+3],B,N);if(i===2){if((e[t+4]&1)===0)return f(t,a);let d=r.seek(a,new BigInt64Array(\n" +
  "n.memory,t+6<<2,1)[0],0);return d<0n?Number(d):f(t,a)}let b=i===5?s(o.read,a,N,e[t+5],0,0):\n" +
  "r.callOnTwo(o.readlinkat,a,S,N,e[t+5]);return e[t+11]=N+Math.max(b,0),b}function x(t){let i=e[t+\n" +
  "0],a=i===3||i===1?g(t):L(t);a<0&&(e[t+9]=-a)}let _=[x,g,f,u,Pn,s,r.plain];return{libc:r,run:x,\n" +
  "hotCode:_,id:r.plain(o.gettid,0)}}function ke({setup:n,index:r},o){V(new Int32Array(n.memory),Fn(n),r,o)}return ke})()\n";

/** An expression for the `main` of fs_main.ts. */
// deno-fmt-ignore
export const FS_HELPER: string =
  "(()=>{var N=/[^\\x00-\\x7f]/;var O=globalThis;function U(n){if(!O.Bun)return;let{noFTL:r}=Object(O.process?.getBuiltinModule?.(\"bun:jsc\"));\n" +
  "for(let t of n){let u=Object.getOwnPropertyDescriptors(t.prototype??{});r?.(t);for(let{value:o,\n" +
  "get:f}of Object.values(u))r?.(o??f)}}var bn=.05,W=1e3,xn=6e4;function Sn(n,r,t){return Atomics.compareExchange(n,128+r,-1,t)===\n" +
  "-1||Atomics.compareExchange(n,128+r,-2,t)===-2}function z(n,r,t){let u=t*131072>>2,o=(t+1)*\n" +
  "131072-77056,f=n[48]>=8,m=t*131072+16384,d=performance.now();do{let p=Atomics.add(n,u+1,1);\n" +
  "if(p>=n[u+0])return;let l=u+16+p*16;n[l+10]=n[l+11]=m,n[l+9]=n[l+12]=n[l+13]=n[l+14]=0,r.run(\n" +
  "l),m=n[l+11]+n[l+13]*144+7&-8;let g=performance.now();(g-d>.25||n[48]!==0)&&$(n,l,g-d),d=g}while(m<=\n" +
  "o&&(f||n[48]<8))}function $(n,r,t){let u=(n[r+0]===3?3:1)+n[r+13]+(n[r+11]-n[r+10]>>11)+(n[r+\n" +
  "15]>>7),o=n[48];t>.25*u?n[48]=Math.min(o+1+(u>>2),64):o>0&&(n[48]=o>>1)}function V(n,r,t){\n" +
  "return t-r>32&&(r&7)===4&&performance.now()-n>.25*(r+2)}function K(n,r,t,u){for(let o=52;o>\n" +
  "0;o--){r=r+1===54?2:r+1;let f=n[128+r];if((f===-2||f===-1&&!u)&&Sn(n,r,t))return r}return 0}\n" +
  "function H(n,r,t){let u=performance.now()+bn;for(;performance.now()<u;)if(Atomics.load(n,0)!==\n" +
  "r)return!0;return Atomics.wait(n,0,r,t)!==\"timed-out\"}function Y(n){let r=0;for(let t=2;t<\n" +
  "54;t++)n[128+t]>0&&(n[192+r++]=1)}function L(n,r,t,u){let{id:o}=r;U([L,H,Y,K,z,$,...r.hotCode??\n" +
  "[]]);let f=64+t;if(Atomics.compareExchange(n,f,0,o)!==0)return;let m=performance.now();function d(){\n" +
  "return Atomics.exchange(n,192+t,0)!==0&&(m=performance.now()),t===0||performance.now()-m<W}\n" +
  "for(let p=53;;){let l=t===0&&n[56]!==0?xn:W,g=Atomics.load(n,0),x=K(n,p,o,t>=16);if(x!==0)\n" +
  "Y(n),z(n,r,x),p=x,Atomics.store(n,128+x,-3),Atomics.add(n,32,1),Atomics.notify(n,32),Atomics.\n" +
  "exchange(n,16,0)!==0&&u();else if(!d()||!H(n,g,l)){if(Atomics.store(n,f,-1),Atomics.load(n,\n" +
  "0)===g)return u();if(Atomics.compareExchange(n,f,-1,o)!==-1)return}}}var hn=[61267,1481003842,2435016766,16914836,4076150800,801189825,2035054128];function q(n){\n" +
  "return hn.includes(n)}function R(n,{size:r,nlink:t}){return r!==0&&n!==1702057286&&!(n===2035054128&&\n" +
  "t===1)}function Z(n,r,t){return R(r,t)&&t.size*(r===801189825?40:1)<=n}var Tn=11,En=49152/24|0;function Dn(n){return n.isFile()?8:n.isDirectory()?4:n.isSymbolicLink()?\n" +
  "10:n.isFIFO()?1:n.isSocket()?12:n.isBlockDevice()?6:n.isCharacterDevice()?2:0}var J={bigint:!0},\n" +
  "Q={withFileTypes:!0,encoding:\"latin1\"};function w({memory:n}){let{getBuiltinModule:r}=globalThis.\n" +
  "process,t=r(\"node:fs\"),u=r(\"node:buffer\").Buffer.from(n),o=new Int32Array(n),f=new BigInt64Array(\n" +
  "n),m=NaN,d=0;function p(e,i){let c=i%1000000000n;f[e>>1]=i/1000000000n-(c<0n?1n:0n),o[e+2]=\n" +
  "Number(c)+(c<0n?1e9:0)}function l(e,i){f[e>>1]=i;let c=o[e],s=o[e+1];o[e]=c>>8&4095|s&-4096,\n" +
  "o[e+1]=c&255|c>>>12&1048320|s<<20}function g(e,i){o[e]=i.birthtimeNs===0n?2047:4095,o[e+4]=\n" +
  "Number(i.nlink),o[e+5]=Number(i.uid),o[e+6]=Number(i.gid),o[e+7]=Number(i.mode),f[(e>>1)+4]=\n" +
  "i.ino,f[(e>>1)+5]=i.size,f[(e>>1)+6]=i.blocks,p(e+16,i.atimeNs),p(e+20,i.birthtimeNs),p(e+\n" +
  "24,i.ctimeNs),p(e+28,i.mtimeNs),l(e+32,i.rdev),l(e+34,i.dev)}function x(e,i,c){let s=performance.\n" +
  "now(),a=0;try{for(;a<c.length&&a<192;a++){let{name:b}=c[a];if(V(s,a,c.length)||N.test(b))break;\n" +
  "g(o[e+11]+a*144>>2,t.lstatSync(i+b,J))}}catch{}o[e+13]=a}function nn(e){let i=q(d)?256:1,c=t.\n" +
  "opendirSync(e,{encoding:\"latin1\",bufferSize:i}),s=[];try{for(let a;s.length<=En&&(a=c.readSync());)\n" +
  "s.push(a)}finally{c.closeSync()}return s}function en(e,i){let c=o[e+10]+49152,s=o[e+10],a=65536;\n" +
  "for(let b of i){let{name:S}=b,D=S.length+27&-8,_=Dn(b);if(s+D>c||b.constructor!==t.Dirent&&\n" +
  "N.test(S))return!1;o[s+16>>2]=D|_<<16;for(let y=0;y<S.length;y++)u[s+19+y]=S.charCodeAt(y);\n" +
  "u[s+19+S.length]=0,a|=1<<_,s+=D}return o[e+11]=s,o[e+12]=i.length,o[e+14]=a,!0}function tn(e,i){\n" +
  "let c=i&8?t.statSync(e):t.lstatSync(e);if(c.isDirectory())return c.dev!==m&&([d,m]=[t.statfsSync(\n" +
  "e).type,c.dev]),Z(2*49152,d,c)?t.readdirSync(e,Q):R(d,c)?void 0:nn(e)}function rn(e,i,c){let s=c&\n" +
  "64?t.readdirSync(i,Q):tn(i,c);return s===void 0||!en(e,s)?!1:(c&2&&x(e,`${i}/`,s),!0)}function on(e,i,c){\n" +
  "return g(o[e+11]>>2,(c&8?t.statSync:t.lstatSync)(i,J)),o[e+13]=1,!0}function cn(e){let i=o[e+\n" +
  "2],c=u.indexOf(0,i),s=!1;try{let a=u.toString(\"utf8\",i,c);s=c-i<4096&&!a.includes(\"\\uFFFD\")&&\n" +
  "(o[e+0]===3?rn:on)(e,a,o[e+4])}catch{}s||(o[e+9]=Tn)}return{run:cn,id:Number(t.readlinkSync(\n" +
  "\"/proc/thread-self\").split(\"/\").pop())}}function oe({setup:n,index:r},t){L(new Int32Array(n.memory),w(n),r,t)}return oe})()\n";
